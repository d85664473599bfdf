"""Takes a functional apart into its terms, its conditions and its domains."""
