"""The quadratic assignment problem: each copy gets a place of its own, for the least travel."""
