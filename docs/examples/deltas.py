"""The deltas of five calls, as on MathWorks' page for optSensByMertonNI."""

from matcompat import datemnth, datenum, optSensByMertonNI

Settle = datenum("29-Jun-2017")
Delta = optSensByMertonNI(
    0.03, 80, Settle, datemnth(Settle, 6), "call", [76, 78, 80, 82, 84], 0.16, 0.02, 0.08, 2,
    "DividendYield", 0.02, "OutSpec", "delta",
)  # fmt: skip
print(*(f"{delta:.4f}" for delta in Delta))
