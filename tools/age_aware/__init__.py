"""Compares age-aware routing with the other algorithms, for its page in the manual."""
