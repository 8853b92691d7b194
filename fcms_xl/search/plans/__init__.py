"""Which plan each part follows, on given stations."""
