"""The page of each energy theorem."""
