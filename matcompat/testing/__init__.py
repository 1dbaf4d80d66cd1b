"""Regression against MATLAB: compare results, and read MATLAB's console text and .mat files.

The `matcompat verify` command replays whole files of recorded calls with the same comparison.
"""

from matcompat.testing.display import parse_display
from matcompat.testing.matching import assert_matches
from matcompat.testing.matfile import load

__all__ = ["assert_matches", "load", "parse_display"]
