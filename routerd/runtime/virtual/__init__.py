"""Routers in simulated time."""
