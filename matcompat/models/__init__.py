"""One file a model, and Merton's Poisson series. Floats and years in, floats out.

Internal. A model is its exponent psi(s, years) = ln E[exp(s X)], where X = ln(S_T / forward), and
little else: `matcompat.fourier.model.Model` says what.
"""
