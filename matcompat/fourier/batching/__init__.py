"""What only makes many contracts fast. tests/fourier/batching/ holds it equal to the plain rules.

Options are sorted into *maturity buckets*, each of which shares one grid (`buckets`). A plan picks
the cheapest route for each (`costs`, `plans`). The rules' sums become matrix products, and are
interpolated where that is cheaper (`summations`, `phases`). `integrals` and `fft_sums` drive it.
A wrong cost makes a call slow, never wrong: every rule and every interpolation checks itself.
"""
