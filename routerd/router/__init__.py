"""The switch: a state machine with no I/O, which every runtime drives."""
