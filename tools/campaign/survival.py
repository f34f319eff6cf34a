"""A lone call and a single failure: where it is certain that the call can survive, it must.

The call is large, so that it would not fit beside its own old reservation. The failure is aimed at
its route. It is certain to survive if a route with room is left, and if it came up at its first
attempt, since nothing else has then ever been reserved.
"""

from itertools import permutations
from random import Random

from routerd.lab.lab import Lab
from routerd.scenario.schema import Event, LinkRef
from tools.campaign.always import Always
from tools.campaign.at_rest import would_fit
from tools.campaign.facts import Document, ViolationError

LONE_CALL = "lone"
FAILS_AT = 0.8


def make_lone(rng: Random, document: Document) -> None:
    """Take all else out of a seed's scenario. A dead router's links may each cost an attempt."""
    links = document["topology"]["links"]
    pairs = list(permutations(document["topology"]["routers"], 2))
    neighbours = [set(link["between"]) for link in links]
    # A detour can only share a link with the old route if that has several.
    source, destination = rng.choice([p for p in pairs if set(p) not in neighbours] or pairs)
    call = {
        "id": LONE_CALL,
        "from": source,
        "to": destination,
        "bandwidth": rng.choice([2_400_000, 4_000_000]),
    }
    if rng.random() < 0.7:  # the call fits every link, and none twice
        for link in links:
            link |= {"capacity": [4_500_000, 4_500_000], "reservable": 1}
    if rng.random() < 0.3:
        call["return_bandwidth"] = 2_400_000
    document |= {"traffic": [], "chaos": "off", "events": [{"at": 0, "call": call}]}
    document["signalling"] |= {"reroute": True, "trunk_reservation": [], "attempts": len(links)}
    document["routing"].pop("levels", None)


class Survival:
    """Strikes at the lone call, and judges what came of it."""

    def __init__(self, lab: Lab, seen: Always) -> None:
        self._lab = lab
        self._seen = seen
        self._is_certain = False

    async def strike(self) -> None:
        """Pull a link of its route, or kill a router in the middle of it."""
        lab, story = self._lab, self._seen.stories[LONE_CALL]
        if story.state != "up":
            return
        self._is_certain = story.attempts == 1
        rng = Random(f"lone {lab.scenario.seed}")
        link = rng.choice(story.route)
        near, far = lab.numbering.routers_on((link,))
        if link != story.route[0] and lab.scenario.adjacency.hello and rng.random() < 0.5:
            await lab.apply(Event(at=lab.now, kill=near))
        else:
            ref = LinkRef(near, far, lab.numbering.links[link].ordinal)
            await lab.apply(Event(at=lab.now, link_down=ref))

    def check(self) -> bool:
        """Says whether the call has survived a failure."""
        story = self._seen.stories[LONE_CALL]
        working = {link for link, works in enumerate(self._lab.network.truth.working) if works}
        if self._is_certain and story.state != "up" and would_fit(self._seen, story, working):
            raise ViolationError(f"the lone call is {story.state}, though a route is left for it")
        return self._is_certain and story.state == "up"
