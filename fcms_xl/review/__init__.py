"""What an engineer judges a design by."""
