"""From a Plant to a Design."""
