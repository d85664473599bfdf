"""Structures, questions and model files. There is no analysis here."""
