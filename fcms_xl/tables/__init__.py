"""From cell grids to a checked Plant."""
