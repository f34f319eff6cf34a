"""`logs` and `trace`."""

from pathlib import Path
from typing import Annotated

import typer

from routerd.cli.output import note, say, say_json
from routerd.errors import InputError, suggest

RunArgument = Annotated[str, typer.Argument(metavar="RUN", help="A result folder, or a live lab.")]


def find_run(run: str) -> Path:
    """The folder that RUN names. A live lab goes before a folder of the same name."""
    from routerd.live.registry import LabFolder
    from routerd.results.folder import result_folder

    if (info := LabFolder(run).info()) is not None:
        return result_folder(Path(info.out)) if info.is_up else Path(info.out)
    return result_folder(Path(run))


def logs(
    run: RunArgument,
    router: Annotated[list[str] | None, typer.Option(metavar="R", help="Only this router.")] = None,
    call: Annotated[str | None, typer.Option(metavar="ID", help="Only this call.")] = None,
    event: Annotated[list[str] | None, typer.Option(metavar="KIND", help="Only this kind.")] = None,
    follow: Annotated[bool, typer.Option("--follow", "-f", help="Wait for more.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON lines.")] = False,
) -> None:
    """Show the routers' logs, merged in order of time."""
    import sys

    from routerd.results.logs import Logs
    from routerd.router.journal import EVENT_KINDS
    from routerd.runtime.log_text import log_line

    for kind in event or ():
        if kind not in EVENT_KINDS:
            hint = suggest(kind, EVENT_KINDS) or f"; the kinds are {', '.join(EVENT_KINDS)}"
            raise InputError(f"--event: there is no event '{kind}'{hint}")
    reader = Logs(find_run(run), router or ())
    width = min(24, max(map(len, reader.files), default=0))
    has_matched = False
    for line in reader.follow(call) if follow else reader.events(call):
        if event and line.event not in event:
            continue
        has_matched = True
        if as_json:
            say_json(line, indent=None)
        else:
            print(log_line(line, width))
        if follow:
            sys.stdout.flush()
    if reader.is_empty:
        note("This run has no logs: its scenario may say `log: off`.")
    elif not has_matched:
        note("No line matches.")
    for file in reader.files.values():
        if lost := file.damaged + file.is_cut_off():
            note(f"{file.path}: left out {lost} damaged or unfinished line(s)")


def trace(
    run: RunArgument,
    call: Annotated[str, typer.Argument(metavar="CALL", help="A call's id, as in calls.csv.")],
) -> None:
    """Draw one call's messages as a ladder diagram, crankbacks included."""
    from itertools import islice

    from routerd.report.ladder import ladder
    from routerd.results.logs import Logs

    folder = find_run(run)
    reader = Logs(folder)
    if reader.is_empty:
        raise InputError("this run has no logs to trace; run it with --set log=info", folder)
    events = list(reader.events(call))
    if not events:
        calls = {event.call for event in islice(Logs(folder).events(), 20_000) if event.call}
        raise InputError(f"no router logged a call '{call}'{suggest(call, calls)}", folder)
    for line in ladder(events):
        say(line)
