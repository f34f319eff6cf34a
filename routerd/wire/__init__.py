"""The messages that routers exchange, and their encoding."""
