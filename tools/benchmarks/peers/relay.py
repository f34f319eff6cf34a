"""The peer for signalling: a bare uvloop and msgpack relay, which keeps no state and signs nothing.

For each call, one datagram goes down a line of sockets, one comes back, and one goes down again,
as set-up, confirmation and release do.
Run as: python -m tools.benchmarks.peers.relay HOPS CALLS IN_FLIGHT PAUSE_MS
"""

import asyncio
import json
import sys
from statistics import median
from time import perf_counter
from typing import Any

import msgpack
import uvloop


class Relay(asyncio.DatagramProtocol):
    """One socket of the line."""

    transport: Any

    def __init__(self, line: "Line", place: int) -> None:
        self._line = line
        self._place = place

    def connection_made(self, transport: Any) -> None:
        self.transport = transport

    def datagram_received(self, data: bytes, _: object) -> None:
        kind, call, bandwidth = msgpack.unpackb(data)
        line = self._line
        if kind == "confirm" and self._place == 0:
            line.on_confirm(call)
        elif kind == "confirm" or self._place < line.hops:
            self.send(kind, call, bandwidth)
        elif kind == "setup":
            self.send("confirm", call, bandwidth)

    def send(self, kind: str, call: int, bandwidth: int = 64_000) -> None:
        """Pass a message one hop on."""
        step = -1 if kind == "confirm" else 1
        address = self._line.addresses[self._place + step]
        self.transport.sendto(msgpack.packb((kind, call, bandwidth)), address)


class Line:
    """Keeps a fixed number of calls in flight until all are done, or pauses between them."""

    def __init__(self, hops: int, calls: int, pause: float) -> None:
        self.hops = hops
        self.addresses: list[object] = []
        self._relays = [Relay(self, place) for place in range(hops + 1)]
        self._calls = calls
        self._pause = pause
        self._placed_at: list[float] = []
        self._latencies: list[float] = []
        self._done = asyncio.Event()

    async def play(self, in_flight: int) -> dict[str, float]:
        """Calls a second, and their median latency."""
        loop = asyncio.get_running_loop()
        for relay in self._relays:
            await loop.create_datagram_endpoint(lambda r=relay: r, local_addr=("127.0.0.1", 0))  # type: ignore[misc]
            self.addresses.append(relay.transport.get_extra_info("sockname"))
        began = perf_counter()
        for _ in range(in_flight):
            self._place()
        await asyncio.wait_for(self._done.wait(), timeout=300)
        return {"rate": self._calls / (perf_counter() - began), "latency": median(self._latencies)}

    def on_confirm(self, call: int) -> None:
        """Release a call, and place the next."""
        self._latencies.append(perf_counter() - self._placed_at[call])
        self._relays[0].send("release", call)
        if len(self._latencies) == self._calls:
            self._done.set()
        elif self._pause:
            asyncio.get_running_loop().call_later(self._pause, self._place)
        elif len(self._placed_at) < self._calls:
            self._place()

    def _place(self) -> None:
        self._placed_at.append(perf_counter())
        self._relays[0].send("setup", len(self._placed_at) - 1)


if __name__ == "__main__":
    hop_count, call_count, window, pause_ms = map(int, sys.argv[1:])
    print(json.dumps(uvloop.run(Line(hop_count, call_count, pause_ms / 1000).play(window))))
