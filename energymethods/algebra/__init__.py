"""Expressions in and out, the order of symbols, and exact arithmetic, calculus and solves."""
