"""Sweeps: one scenario at many points, each with the same seeds, in virtual time."""
