"""How a router learns the CPU time that its routing takes, which it only counts."""


class Stopwatch:
    """This one stands still. A runtime gives the router one that runs."""

    def read(self) -> int:
        """Nanoseconds."""
        return 0
