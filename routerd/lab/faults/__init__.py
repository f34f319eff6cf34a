"""Random faults, and the network as it really is under them."""
