"""Yield distributions, and the partial moments that the solvers need of them."""
