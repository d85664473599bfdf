"""The exact solver, and one file for each theorem."""
