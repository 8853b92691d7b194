"""Tiny plants with a floor, and an oracle for what Solve and Evaluate say of them.

The oracle (ground, site, optimum) reads only the rows of a Plant. It shares no code with the product.
"""
