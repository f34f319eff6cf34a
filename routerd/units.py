"""Quantities as people type them. Inside, time is integer ns and bandwidth integer bit/s."""

from typing import Annotated

MICROSECOND = 1_000
MILLISECOND = 1_000_000
SECOND = 1_000_000_000
NEVER = 2**62
"""A time later than any other."""
UNLIMITED = 2**62
"""The size of a buffer that never runs out."""

Bandwidth = Annotated[int, "bandwidth"]
Duration = Annotated[int, "duration"]
Delay = Annotated[int, "delay"]
Size = Annotated[int, "size"]
Share = Annotated[float, "share"]
Ratio = Annotated[float, "ratio"]
Rate = Annotated[float, "rate"]
Count = Annotated[int, "count"]
