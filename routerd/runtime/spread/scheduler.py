"""Reaches the Dask scheduler that `--scheduler` names, for a lab or for a sweep."""

import logging
import shlex
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from routerd.errors import InputError

_PATIENCE = 10  # seconds


@contextmanager
def reaching(address: str) -> Iterator[Callable[..., Any]]:
    """Gives what makes a Dask client for this scheduler. Connect within the block."""
    try:
        from distributed import Client
        from distributed.comm.addressing import get_address_host_port
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'routerd[dask]'") from None
    for name in ("distributed", "distributed.client"):  # Dask gives each a level of its own
        logging.getLogger(name).setLevel(logging.CRITICAL)  # failures are reported here
    try:
        get_address_host_port(address)  # a client that fails on this cannot be closed
        yield partial(Client, address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f"--scheduler {address}: no Dask scheduler answers ({error}); start one with"
            " `dask scheduler`, and give the address that it prints"
        ) from None


def how_to_start_workers(address: str) -> str:
    """Advice for a scheduler that has none."""
    command = f"dask worker {shlex.quote(address)} --nworkers -1 --nthreads 1"
    return f"start one for each core: {command}"
