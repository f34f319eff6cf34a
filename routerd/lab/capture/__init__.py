"""Turns what the routers send into standard packets, for `capture.pcapng`."""
