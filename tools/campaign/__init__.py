"""Seeded faults against the real router, watched by checkers that share no code with it."""
