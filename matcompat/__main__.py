"""python -m matcompat."""

import sys

from matcompat.cli import main

if __name__ == "__main__":
    sys.exit(main())
