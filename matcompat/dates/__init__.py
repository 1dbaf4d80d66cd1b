"""Serial dates, text, day counts and business days. `matlab` holds the public functions."""
