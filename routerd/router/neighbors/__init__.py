"""Each link to a neighbour: its adjacency, its channel, and the checks on what it brings."""
