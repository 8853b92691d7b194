"""How much effort goes into the advice on a plant without a design. What is not tested in time is not said."""


class DiagnosisParams:
    seconds, test_seconds, quickest_seconds = 8, 4, 10
    """At most: for finding the changes, for testing what can be said of them, and for the quickest design."""
    largest_exact = 10_000
    """Options, times their stations. Beyond it the LP is rounded, for changes that work but may not be the least."""
    listed_each = 6
    """Plans for a part in that LP."""
    test_nodes = 500
    """Of the solver, for each test."""
    most_rivals = 8
    """Other limits that are named as easing a conflict instead."""
    lead_time_margin = 1.03
    """On a lead time that is not proven least, so that the next search has room to find a design."""
