"""Tables of contracts, one a row, with MATLAB's results: read from a file, and replayed."""
