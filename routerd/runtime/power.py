"""Powers a router on, the same way on every runtime."""

from collections.abc import Callable

from routerd.router.config import RouterConfig
from routerd.router.flooding.instant import SharedDatabase
from routerd.router.router import Router
from routerd.router.stopwatch import Stopwatch
from routerd.runtime.stopwatches import ThreadStopwatch
from routerd.wire.codec import Codec


def power_on(
    config: RouterConfig,
    incarnation: int,
    key: bytes,
    now: int,
    unplugged: tuple[int, ...],
    shared: SharedDatabase | None = None,
    stopwatch: Stopwatch | None = None,
    make_router: Callable[..., Router] = Router,
) -> tuple[Router, Codec]:
    """A router that has started afresh, and the codec for its datagrams."""
    router = make_router(config, incarnation, shared, stopwatch or ThreadStopwatch())
    router.start(now, unplugged)
    return router, Codec(key, incarnation, [port.link for port in config.ports])
