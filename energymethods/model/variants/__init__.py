"""Structures made from the user's own: with numbers put in, or under one load combination."""
