"""From any model's characteristic exponent to prices and sensitivities.

Internal. docs/method.md derives the formulas; the notation throughout is:

    A = spot * exp(-dividend_yield * years)     the discounted asset
    B = strike * exp(-rate * years)             the discounted cash
    x = ln(A / B)                               the moneyness
    X = ln(S_T / forward)                       the return
    psi(s) = ln E[exp(s X)]                     the model's exponent, at s = line + iu

Every output follows from *components* of V(A, B, years), the value of the option that is out of
the money: the put if x > 0, and otherwise the call. They lie along an array's first axis, in units
of max(A, B):

    'price' = V    'asset' = A dV/dA    'density' = A^2 d2V/dA2    'years' = dV/dyears

Any other name is V's derivative in the model's variable of that name. A *slope* is psi's
derivative in 'years' or in such a variable.

To read it: `model`, `task` and `frameworks` state the problem. `midpoint`, `filon` and `carr_madan`
are the rules, with `truncation` and `lower_piece`. `ranges` puts them together, `tolerances` judges
the result, and `valuation` turns it into outputs. `batching` only makes many contracts fast.
"""
