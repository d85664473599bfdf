"""Turns the record of an analysis into the steps, words and figures of a worked solution."""
