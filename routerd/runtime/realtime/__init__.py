"""Routers on UDP sockets and the real clock."""
