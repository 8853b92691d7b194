"""Questions that take many solves: sensitivity, resilience and scenarios."""
