"""Loads that move, or that may each be on or off."""
