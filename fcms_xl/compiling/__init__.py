"""Inner loops as machine code, and the cache that keeps it."""
