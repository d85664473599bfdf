"""Buckling loads, natural frequencies and second-order states, in floating point."""
