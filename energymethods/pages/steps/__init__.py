"""Steps that several methods have in common, such as finding the reactions."""
