"""Runs five papers' experiments, judges their claims, and writes `docs/reference/papers.md`."""
