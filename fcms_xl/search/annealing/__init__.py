"""Simulated annealing of the layout and the plans. ``annealer.py`` steers it, and ``loop.py`` is its compiled core."""
