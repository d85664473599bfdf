"""Functionals, their variation and their approximation. No structure is known here."""
