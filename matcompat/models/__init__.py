"""One file a model. Floats and years in, floats out. Internal."""
