"""The pages of buckling equations, beam-columns, impact, influence lines and matrices."""
