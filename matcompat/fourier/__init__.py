"""The mathematics of Merton's jump diffusion: float arrays and years in, float arrays out.

Internal. docs/method.md derives the formulas; the notation throughout is:

    A = spot * exp(-dividend_yield * years)     the discounted asset
    B = strike * exp(-rate * years)             the discounted cash
    x = ln(A / B)                               the moneyness
    X = ln(S_T / forward)                       the return, with E[exp(s X)] = exp(years * k(s))

Every output follows from four "legs" of the call's value V(A, B, years), held as the rows of one
array, in units of max(A, B):

    asset = A dV/dA    cash = -B dV/dB    density = A^2 d2V/dA2    growth = dV/dyears
"""
