"""Starts the process that serves a lab's page. It outlives the command, and ends with the lab."""

import os
import secrets
import socket
import traceback
from pathlib import Path
from typing import NoReturn

from routerd.errors import InputError
from routerd.live.registry import LabFolder, LabInfo
from routerd.live.viewer import viewer_record
from routerd.results.plugins import without_plugins
from routerd.runtime.host import run_on_new_loop
from routerd.scenario.load import load_scenario
from routerd.topology.numbering import Numbering
from routerd.view.feed import Feed
from routerd.view.page import live_page
from routerd.view.server import Site

_LOOPBACK = "127.0.0.1"


def address_of_page(entry: LabFolder) -> str:
    """The address, with its token. The page is served from now on, if it was not already."""
    if (info := entry.info()) is None:
        raise InputError(entry.absence())
    if not entry.is_alive():
        raise InputError(f"the lab '{entry.name}' has ended; routerd down removes it")
    if not info.is_up:
        raise InputError(f"the lab '{entry.name}' is still starting")
    try:
        with viewer_record(entry) as record:
            if (viewer := record.claim_or_read()) is None:
                viewer = _start(entry, info)
                record.write(*viewer)
    except OSError as error:
        raise InputError(f"cannot serve the page: {error.strerror}", error.filename) from None
    return viewer[1]


def _start(entry: LabFolder, info: LabInfo) -> tuple[int, str]:
    out = Path(info.out)
    scenario = load_scenario(out / "scenario.yaml", without_plugins(out))
    numbering = Numbering(scenario.topology)
    page, token = live_page(info, scenario, numbering), secrets.token_urlsafe(24)
    with socket.create_server((_LOOPBACK, 0)) as listener:
        if (pid := os.fork()) == 0:
            _host(entry, Site(listener, token, page, Feed(info, numbering)))
        return pid, f"http://{_LOOPBACK}:{listener.getsockname()[1]}/?token={token}"


def _host(entry: LabFolder, site: Site) -> NoReturn:
    """Be the page's process. What goes wrong in it is told by `routerd down`."""
    try:
        os.setsid()
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        output = os.open(entry.output, os.O_WRONLY | os.O_APPEND)
        for stream in (1, 2):
            os.dup2(output, stream)
        run_on_new_loop(site.serve())
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)
