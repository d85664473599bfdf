"""Influence lines, trains of axles, and envelopes over load patterns."""
