"""The algorithms' hot loops, over flat arrays."""
