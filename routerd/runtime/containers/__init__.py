"""A container for each router."""
