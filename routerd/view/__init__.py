"""Serves the page of a live lab, from a process of its own, so that no browser holds the lab up."""
