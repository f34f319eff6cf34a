"""`phase: together`: timers that fire at once in every router, whenever each has started."""


def phase_together(now: int, period: int, lag: int = 0) -> float:
    """The phase with which `Timers.every` fires `lag` ns after each multiple of the period.

    That method waits 1 ns and rounds down, which the half makes safe.
    """
    return ((lag - now - 1) % period + 0.5) / period
