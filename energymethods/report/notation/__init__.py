"""Writes one formula or one name as LaTeX, MathML or plain text."""
