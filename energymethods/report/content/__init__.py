"""A derivation as data: its steps, lines and figures, and the test of its equalities."""
