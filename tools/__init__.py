"""Scripts for the project's developers and validators. Not part of the installed package."""
