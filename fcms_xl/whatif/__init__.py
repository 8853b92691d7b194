"""Scenarios, and the price of losing a route or a machine."""
