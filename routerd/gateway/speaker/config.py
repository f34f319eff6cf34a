"""All that the speaker is told."""

from msgspec import Struct

from routerd.packets.authentication import Authentication


class Interface(Struct, frozen=True):
    """The host's end of the link to the real router."""

    name: str
    address: int
    mask: int
    mtu: int


class Choices(Struct, frozen=True, kw_only=True):
    """What the user insists on. For a None, the speaker follows the real router."""

    hello: int | None = None
    dead: int | None = None
    """Both are seconds."""
    area: int | None = None
    mtu: int | None = None
    authentication: Authentication = Authentication()


class SpeakerConfig(Struct, frozen=True, kw_only=True):
    """The speaker is the lab's router with the number `router`."""

    router: int
    router_count: int
    interface: Interface
    choices: Choices = Choices()
    date: int = 0
    """The calendar's seconds at time 0, from which sequence numbers start that outlive a run."""
