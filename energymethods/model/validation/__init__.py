"""Checks a whole structure before it is analysed, and words the refusals that analyses share."""
