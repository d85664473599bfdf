"""Trial functions, and the linear equations that a functional gives for their coefficients."""
