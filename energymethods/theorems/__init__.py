"""The energy theorems, one in each file. Each returns a frozen record of what it found."""
