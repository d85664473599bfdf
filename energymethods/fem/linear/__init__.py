"""The mesh of a structure and its linear solution, in floating point."""
