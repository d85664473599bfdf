"""Admissible force fields, admissible displacement fields, and the energies of a structure."""
