"""The table of commands, and the exit statuses.

A command's module imports what it needs inside the command, so that `--help` starts at once.
"""

import errno
import gc
import os
import sys
from collections.abc import Callable
from copy import copy
from functools import wraps
from io import TextIOWrapper
from typing import Annotated

import typer

from routerd.cli import (
    check,
    clock,
    compose,
    failures,
    gateway,
    listing,
    live,
    logs,
    node,
    paths,
    replay,
    report,
    run,
    show,
    sweep,
    topology,
)
from routerd.cli.output import note, say
from routerd.errors import InputError
from routerd.posix import POSIX_MODULES, require_posix
from routerd.version import VERSION

BAD_INPUT = 2
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_ALLOCATIONS_A_COLLECTION = 500_000  # nearly all that a command makes is in use until it ends

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _on_posix(command: Callable[..., None]) -> Callable[..., None]:
    """A command that runs routers, or talks to them. Its help is shown on any system."""

    @wraps(command)
    def checked(**arguments: object) -> None:
        require_posix(f"routerd {command.__name__}")
        command(**arguments)

    return checked


app.command()(_on_posix(run.run))
app.command()(_on_posix(replay.replay))
app.command()(_on_posix(sweep.sweep))
app.command()(_on_posix(failures.failures))
app.command()(logs.logs)
app.command()(logs.trace)
app.command()(report.report)
app.command("list")(listing.list_bundled)
app.command()(_on_posix(live.up))
app.command()(_on_posix(live.view))
app.command()(_on_posix(live.down))
app.command()(_on_posix(live.labs))
app.command()(_on_posix(show.show))
app.command()(_on_posix(live.do))
app.command()(_on_posix(gateway.gateway))
app.command()(_on_posix(clock.pause))
app.command()(_on_posix(clock.resume))
app.command()(_on_posix(clock.step))
app.command()(_on_posix(node.node))
app.command()(compose.compose)
app.command(hidden=True)(_on_posix(compose.compose_lab))
app.command()(check.check)
app.command()(check.schema)
app.command()(topology.topology)
app.command()(paths.paths)


def _show_version(asked: bool) -> None:
    if asked:
        from routerd.routing.build import BUILD

        say(f"routerd {VERSION} ({BUILD})")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """A control-plane emulator for QoS routing. Try: routerd run crankback"""


def run_app() -> None:
    """Run the command on the command line, and exit with its status."""
    if isinstance(sys.stdout, TextIOWrapper):  # a name may not fit the terminal's encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    gc.set_threshold(_ALLOCATIONS_A_COLLECTION)
    try:
        try:
            _only(sys.argv[1:2])(prog_name="routerd")
        except ModuleNotFoundError as error:
            if error.name in POSIX_MODULES:
                require_posix("this command")
            raise
        finally:
            gc.freeze()  # or Python would take a large lab apart, object by object, as it exits
            sys.stdout.flush()
    except InputError as error:
        note(str(error))
        sys.exit(BAD_INPUT)
    except MemoryError:
        note("out of memory; give the process more, or use a smaller network or scenario")
        sys.exit(BAD_INPUT)
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        _discard_output()
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        note(f"cannot write the output: {error.strerror}; free some space, or send it elsewhere")
        _discard_output()
        sys.exit(BAD_INPUT)


def _only(words: list[str]) -> typer.Typer:
    """The app, less the commands that were not asked for: Typer takes a while to build each."""
    named = [c for c in app.registered_commands if [c.name or _name_of(c.callback)] == words]
    narrowed = copy(app)
    narrowed.registered_commands = named or app.registered_commands
    return narrowed


def _name_of(command: object) -> str:
    return getattr(command, "__name__", "")


def _discard_output() -> None:
    """Python would otherwise try once more to write it, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
