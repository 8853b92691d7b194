"""Which cell each copy stands in."""
