"""Derivations as data, their verification, and their writers. There is no mechanics here."""
