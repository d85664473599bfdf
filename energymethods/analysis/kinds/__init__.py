"""The kinds of exact analysis: linear, second-order, one-way and nonlinear."""
