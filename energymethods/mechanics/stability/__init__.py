"""Beam-columns and exact buckling loads, from the stability functions of each member."""
