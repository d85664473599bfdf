"""The flexibility and the loads of one member, in floating point."""
