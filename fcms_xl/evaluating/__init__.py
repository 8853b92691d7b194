"""Evaluate: the user's own layouts, each priced as a solve is, and all of them side by side."""
