"""`python -m tools.fuzz datagrams|messages|packets [libFuzzer's flags]`, which `make fuzz` runs."""

import sys
from pathlib import Path

import atheris

from tools.campaign.source import use_source

use_source()
with atheris.instrument_imports(include=["routerd"]):
    from tools.fuzz import packets, targets


def _messages(data: bytes) -> None:
    provider = atheris.FuzzedDataProvider(data)
    targets.messages(lambda options: provider.PickValueInList(list(options)))


def main() -> None:
    """Fuzz one target. Its corpus, and any input that fails, are kept in `build/fuzz`."""
    known = {"datagrams": targets.datagrams, "messages": _messages, "packets": packets.packets}
    name = sys.argv[1] if sys.argv[1:] else ""
    if name not in known:
        sys.exit(f"name a target: {' or '.join(known)}")
    corpus = Path("build", "fuzz", name)
    corpus.mkdir(parents=True, exist_ok=True)
    for number, example in enumerate((packets if name == "packets" else targets).examples()):
        (corpus / f"example-{number}").write_bytes(example)
    flags = sys.argv[2:]
    repeats = any(not flag.startswith("-") for flag in flags)
    folders = [] if repeats else [str(corpus)]
    atheris.Setup([sys.argv[0], f"-artifact_prefix={corpus}-", *flags, *folders], known[name])
    atheris.Fuzz()


if __name__ == "__main__":
    main()
