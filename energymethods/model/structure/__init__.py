"""The `Structure` class, and the `add_` calls with which a user builds a structure."""
