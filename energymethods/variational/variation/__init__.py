"""The first variation, the Euler-Lagrange equations, weak forms and exact solutions."""
