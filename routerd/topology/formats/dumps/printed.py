"""What a router printed: tells which command it was, and reads it or names the one to use."""

import re
from collections.abc import Callable

from msgspec import Struct

from routerd.errors import InputError
from routerd.topology.formats.dumps import frr_json, isis_text, junos, ospf_text, terminal
from routerd.topology.formats.dumps.database import TeDatabase
from routerd.topology.formats.dumps.network import add_network
from routerd.topology.parsed import ParsedFile


class _Output(Struct, frozen=True):
    """A command's output. It has one of the `words`, and a line that the `mark` is found in."""

    words: tuple[str, ...]
    mark: str
    advice: str
    """The refusal, if there is no reader or it finds nothing."""
    read: Callable[[str, ParsedFile], TeDatabase] | None = None
    command: str = ""

    def is_in(self, text: str) -> bool:
        if not any(word in text for word in self.words):
            return False
        return any(not _is_comment(text, found.start()) for found in re.finditer(self.mark, text))


_OSPF = f"use `{ospf_text.COMMAND}`"
_ISIS = f"use FRR's `{isis_text.COMMAND}`"
_OUTPUTS = (
    _Output(
        ('"ted"',),
        r'"ted"\s*:',
        "this TE database is empty or cut short; is `mpls-te on` set?",
        frr_json.read,
        frr_json.COMMAND,
    ),
    _Output(
        ("OSPF Router with", "LS age", "LS Seq Number"),
        r"OSPF Router with ID|LS age: |LS Seq Number: ",
        f"this OSPF database shows no whole TE LSA, or is cut short; {_OSPF}, with MPLS-TE on",
        ospf_text.read,
        ospf_text.COMMAND,
    ),
    _Output(
        ("IS-IS Level-", "Extended Reachability", "PduLen"),
        r"IS-IS Level-\d link-state database:|Extended Reachability: |LSP ID\s+PduLen",
        f"this IS-IS database shows no neighbours, or is cut short; {_ISIS}",
        isis_text.read,
        isis_text.COMMAND,
    ),
    _Output(
        ("TED database", "NodeID"),
        r"TED database:|NodeID: \S+\s+.{0,200}Type: ",
        f"this TE database shows no router in full, or is cut short; use `{junos.COMMAND}`",
        junos.read,
        junos.COMMAND,
    ),
    _Output(
        ('"areaLocalOpaqueLsa"', '"lsaAge"', '"routerLinkStates"'),
        r'"(?:areaLocalOpaqueLsa|lsaAge|routerLinkStates)"\s*:',
        f"FRR's JSON of an OSPF database is corrupt in its TE values; {_OSPF}, without `json`",
    ),
    _Output(
        ('"pdu-len"', '"pduLen"'),
        r'"pdu-?[lL]en"\s*:',
        f"FRR's JSON of an IS-IS database is corrupt; {_ISIS}, without `json`",
    ),
    _Output(
        ("Traffic Engineering Database", '"edge-attributes"', '"vertex-id"'),
        r'Traffic Engineering Database: |"(?:local-)?vertex-id"\s*:',
        f"this is a part or the text form of FRR's TE database; use the whole `{frr_json.COMMAND}`",
    ),
    _Output(
        ("OSPF database", "IS-IS level"),
        r"OSPF database, Area|IS-IS level \d link-state database",
        f"this is Junos's database of one protocol; use `{junos.COMMAND}`",
    ),
    _Output(
        ("Link State Database",),
        r"IS-IS .{0,40}Level-\d\)? Link State Database",
        f"routerd does not read Cisco's IS-IS database; {_OSPF}, or ask an FRR or Junos router",
    ),
    _Output(
        ("show ",),
        r"show (?:ip )?(?:ospf|isis|ted) [\w -]{0,60}database|show ted database",
        f"this has a router's command, but no database after it; {_OSPF}, `{isis_text.COMMAND}`"
        f" or `{junos.COMMAND}`, and save all that it prints",
    ),
)
_FIRST_WORDS = ("OSPF Router with ID", "TED database:")


def recognises(text: str) -> bool:
    if re.search(r"\bbetween\W{0,2}:|^topology:", text[:100_000], re.MULTILINE):
        return False  # our own format, whose comments may quote a router
    return _is_stump(text) or any(output.is_in(text) for output in _OUTPUTS)


def read(text: str, parsed: ParsedFile) -> None:
    """Add the network of the first database in the text. Any other gets a note."""
    outputs = [output for output in _OUTPUTS if output.is_in(text)]
    readers = [(output.read, output.command) for output in outputs if output.read]
    for reader, command in readers:
        # Output that holds no network, such as a summary, must leave no notes behind.
        own = ParsedFile(parsed.file, parsed.units)
        database = reader(text, own)
        own.raise_mistakes()
        if not database.routers:
            continue
        if terminal.stops_at_pager(text):
            parsed.notes.append("the dump is cut short at a pager's --More--")
        if len(readers) > 1:
            parsed.notes.append(f"of several commands' output, only that of `{command}` was read")
        parsed.notes += dict.fromkeys(own.all_notes())
        add_network(database, parsed)
        return
    raise InputError(outputs[0].advice if outputs else "the dump is cut short", parsed.file)


def _is_comment(text: str, at: int) -> bool:
    """Whether the place is in a comment, such as one that says where a table came from."""
    return text[max(0, at - 200) : at].rpartition("\n")[2].lstrip().startswith(("#", "//"))


def _is_stump(text: str) -> bool:
    """Whether it is only the first words of a dump, which would pass for a link's two ends."""
    words = text.strip() if len(text) < 200 else ""
    if re.fullmatch(r"\S+[#>]show [a-z -]+", words):
        return True
    return " " in words and any(start.startswith(words) for start in _FIRST_WORDS)
