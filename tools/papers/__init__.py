"""Runs the experiments of five papers, judges their claims, and writes `docs/papers.md`."""
