"""From any model's characteristic exponent to prices and sensitivities.

Internal. docs/method.md derives the formulas; the notation throughout is:

    A = spot * exp(-dividend_yield * years)     the discounted asset
    B = strike * exp(-rate * years)             the discounted cash
    x = ln(A / B)                               the moneyness
    X = ln(S_T / forward)                       the return
    K(s) = ln E[exp(s X)]                       the model's exponent
    E(s) = A^s B^(1-s) exp(K(s))

Every output follows from named "legs" of V(A, B, years), the value of the option that is out of
the money: the put if x > 0, and otherwise the call. They are rows of one array, in units of
max(A, B):

    'price' = V    'asset' = A dV/dA    'density' = A^2 d2V/dA2    'years' = dV/dyears

Any other name is V's derivative in the model's variable of that name.
"""
