"""`pause`, `resume` and `step`, for a live lab in virtual time."""

from typing import TYPE_CHECKING, Annotated

import typer

from routerd.cli.live import LabArgument
from routerd.cli.output import say

if TYPE_CHECKING:
    from routerd.live.messages import Clock, Pause, Resume, Step


def pause(lab: LabArgument) -> None:
    """Stop the time of a lab that is up with --runtime virtual."""
    from routerd.live.messages import Pause

    say(f"paused at {_ask(lab, Pause()).t:.6f}s")


def resume(
    lab: LabArgument,
    speed: Annotated[
        float | None, typer.Option(metavar="X", help="X times the wall clock, such as 0.01.")
    ] = None,
) -> None:
    """Let a virtual lab's time pass again, or change its speed."""
    from routerd.live.messages import Resume

    clock = _ask(lab, Resume(speed))
    say(f"running from {clock.t:.6f}s, at speed {clock.speed:g}")


def step(
    lab: LabArgument,
    count: Annotated[int, typer.Argument(metavar="[COUNT]", min=1, help="How many steps.")] = 1,
    signalling: Annotated[
        bool, typer.Option("--signalling", help="Pass over advertisements.")
    ] = False,
) -> None:
    """Have a virtual lab deliver its next message, and leave it paused."""
    from routerd.live.messages import Step

    for _ in range(count):
        clock = _ask(lab, Step(signalling))
        if clock.delivered is None:
            say(f"{clock.t:.6f}s  no message has come; place a call, or step again")
            return
        say(f"{clock.t:.6f}s  {clock.delivered.text}")


def _ask(lab: str, request: "Pause | Resume | Step") -> "Clock":
    from msgspec import convert

    from routerd.live.client import ask_lab
    from routerd.live.messages import Clock

    return convert(ask_lab(lab, request), Clock)
