"""The potential and complementary energies of a structure, as functionals."""
