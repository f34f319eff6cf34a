"""A sweep's folder: its index, its tables, and the figures that they hold."""
