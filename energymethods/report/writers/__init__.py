"""Writes a whole derivation as LaTeX, HTML, Markdown or plain text."""
