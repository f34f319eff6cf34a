"""Reads `samples.jsonl` into the frames behind the slider, and the series that is charted."""

from pathlib import Path

from routerd.results.samples import SAMPLES, FaultMark, Sample, read_samples
from routerd.topology.numbering import Numbering

_MOST_BYTES = 1_500_000


class Frames:
    """As many frames as fit, with the first and the last. A folder may have none."""

    def __init__(self, folder: Path, numbering: Numbering) -> None:
        self.frames: list[Sample] = []
        self.faults: list[FaultMark] = []
        self.advertised: list[tuple[float, int]] = []
        """Each sample's time, and the advertisements originated until then."""
        self.cranked_back: list[tuple[float, int]] = []
        """The same for crankbacks."""
        self._path = folder / SAMPLES
        self._numbering = numbering
        if self._path.exists():
            self._read()

    def _read(self) -> None:
        stride = 1 + self._path.stat().st_size // _MOST_BYTES
        last = None
        credit = stride  # the first sample after a fault may be taken ahead of its turn
        is_after_fault = False
        for line in read_samples(self._path, self._numbering):
            if isinstance(line, FaultMark):
                self.faults.append(line)
                is_after_fault = True
                continue
            self.advertised.append((line.t, line.counters.get("advertisements_originated", 0)))
            self.cranked_back.append((line.t, line.counters.get("crankbacks", 0)))
            last = line
            if credit >= (0 if is_after_fault else stride):
                self.frames.append(line)
                credit -= stride
            credit += 1
            is_after_fault = False
        if last is not None and self.frames[-1] is not last:
            self.frames.append(last)
