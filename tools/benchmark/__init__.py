"""Time, error and memory beside the alternatives: python -m tools.benchmark."""

import os

# One thread, which must be set before NumPy loads its linear algebra.
for _variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[_variable] = "1"
