"""MATLAB's console text: where each display lies in it, and what each one holds."""
