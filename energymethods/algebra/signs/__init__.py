"""Proves signs and identities from what is known about the symbols."""
