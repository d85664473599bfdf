"""The linear state of a structure, and the forces and shapes that the theorems start from."""
