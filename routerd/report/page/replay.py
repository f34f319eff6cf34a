"""Reads `samples.jsonl` into the frames that the slider replays, and the series that is charted."""

from collections.abc import Iterator
from pathlib import Path

from msgspec import DecodeError, json

from routerd.errors import InputError
from routerd.lab.samples import SAMPLES, Fault, Sample
from routerd.topology.numbering import Numbering

_MOST_BYTES = 1_500_000
_decode = json.Decoder(Sample | Fault).decode


class Replay:
    """As many frames as fit, with the first and the last. A folder may have none."""

    def __init__(self, folder: Path, numbering: Numbering) -> None:
        self.frames: list[Sample] = []
        self.faults: list[Fault] = []
        self.advertised: list[tuple[float, int]] = []
        """Each sample's time, and the advertisements originated until then."""
        self._path = folder / SAMPLES
        self._numbering = numbering
        if self._path.exists():
            self._read()

    def _read(self) -> None:
        stride = 1 + self._path.stat().st_size // _MOST_BYTES
        last = None
        credit = stride  # the first sample after a fault may be taken ahead of its turn
        is_after_fault = False
        for line in self._lines():
            if isinstance(line, Fault):
                self.faults.append(line)
                is_after_fault = True
                continue
            self.advertised.append((line.t, line.counters.get("advertisements_originated", 0)))
            last = line
            if credit >= (0 if is_after_fault else stride):
                self.frames.append(line)
                credit -= stride
            credit += 1
            is_after_fault = False
        if last is not None and self.frames[-1] is not last:
            self.frames.append(last)

    def _lines(self) -> Iterator[Sample | Fault]:
        with self._path.open("rb") as file:
            for number, text in enumerate(file, 1):
                try:
                    line = _decode(text)
                except (DecodeError, UnicodeDecodeError) as error:
                    raise InputError(f"this line is damaged: {error}", self._path, number) from None
                if isinstance(line, Sample) and not self._fits(line):
                    cause = "this sample is not of the network in scenario.yaml"
                    raise InputError(cause, self._path, number)
                yield line

    def _fits(self, sample: Sample) -> bool:
        routers = range(len(self._numbering.names))
        sizes = {len(sample.reserved), len(sample.advertised), len(self._numbering.links)}
        return len(sizes) == 1 and all(r in routers for r in (*sample.dead, *sample.beliefs))
