"""The methods of Ritz and Galerkin, for static problems and for eigenvalues."""
