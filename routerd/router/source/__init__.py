"""A call at the router that placed it."""
