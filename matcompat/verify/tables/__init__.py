"""Tables of contracts, one a row, with MATLAB's results: read from CSV or .mat, and replayed."""
