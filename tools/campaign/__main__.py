"""`python -m tools.campaign`, which `make campaign` and `make planted` run."""

import sys
from argparse import ArgumentParser
from pathlib import Path

from tools.campaign.source import use_source


def main() -> int:
    """Run the command line, and return the exit status."""
    parser = ArgumentParser(
        "python -m tools.campaign", description="Play seeded faults, and check."
    )
    parser.add_argument("--seeds", type=_count, default=1_000, help="how many seeds to play")
    parser.add_argument("--first", type=int, default=1, help="the seed to start from")
    parser.add_argument("--jobs", type=_count, help="processes; by default, one for each core")
    parser.add_argument("--out", type=Path, help="write each seed's result folder in this one")
    parser.add_argument("--planted", action="store_true", help="hunt each planted bug instead")
    parser.add_argument("--bug", help="plant this bug; with --planted, hunt it alone")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.seeds)
    if options.planted or options.bug:
        use_source()
    from tools.campaign.rounds import hunt, play

    if options.planted:
        return hunt(seeds, options.bug)
    return play(seeds, options.jobs, options.out, options.bug)


def _count(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


if __name__ == "__main__":
    sys.exit(main())
