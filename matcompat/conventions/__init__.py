"""How MATLAB takes and returns things: name-value pairs, coercion, shapes and errors. Internal."""
