"""Will it run? Lead time, work in progress and crew, and what a shorter lead time costs."""
