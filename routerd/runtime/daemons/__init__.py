"""A process for each router."""
