"""The pages of variations, Ritz approximations and eigenvalues."""
