"""Runs a scenario on any runtime: timeline, traffic, expectations, audit and result files."""
