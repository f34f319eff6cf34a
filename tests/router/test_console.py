import pytest

from routerd.lab.run import Run
from routerd.router.console import TABLES, CallRow
from routerd.routing.catalog import ALGORITHMS
from routerd.units import SECOND
from tests.playing import scenario_of

SQUARE = """
    topology:
      links:
        - {between: [A, B], capacity: 10Mbps, delay: 2ms}
        - {between: [B, C], capacity: 20Mbps}
        - {between: [C, D]}
        - {between: [D, A]}
    flooding: {period: off, trigger: off}
    duration: 2s
    events:
      - {at: 0s, link_down: [D, A]}
      - {at: 1s, call: {id: c, from: A, to: C, bandwidth: 4Mbps}}
"""
BUSY = """
    topology: grid:3x3
    duration: 20s
    traffic: [{load: 80%, bandwidth: {uniform: [10Mbps, 50Mbps]}, hold: {exponential: 3s}}]
"""


async def tables(table):
    """Each router's table, with the call up."""
    run, answers = Run(scenario_of(SQUARE)), []

    async def look():
        answers.extend(await run.lab.runtime.ask(range(4), TABLES[table]()))

    run.timeline.at(2 * SECOND - 1, look)
    await run.play()
    return dict(zip("ABCD", answers, strict=True))


async def test_neighbors_are_the_own_links_exactly():
    rows = (await tables("neighbors"))["A"]
    assert [(row.link, row.state, row.reserved, row.available) for row in rows] == [
        ("A->B", "up", 4_000_000, 6_000_000),
        ("A->D", "unplugged", 0, 0),
    ]
    assert 0 <= rows[0].last_heard <= 1


async def test_database_is_what_was_advertised_however_stale():
    entries = {entry.link: entry for entry in (await tables("database"))["C"]}
    assert len(entries) == 8
    assert {link for link, entry in entries.items() if entry.state == "down"} == {"A->D", "D->A"}
    assert (entries["A->B"].available, entries["A->B"].delay) == (10_000_000, 0.002)


async def test_routes_see_the_own_links_exactly_and_avoid_those_that_are_down():
    rows = (await tables("routes"))["A"]
    assert [("".join(row.route), row.hops, row.width) for row in rows] == [
        ("AB", 1, 6_000_000),
        ("ABC", 2, 6_000_000),
        ("ABCD", 3, 6_000_000),
    ]


async def test_calls_show_each_routers_part():
    assert await tables("calls") == {
        "A": [CallRow("c", "source", "up", None, "B", 4_000_000, 1, ("A", "B", "C"), 7)],
        "B": [CallRow("c", "transit", None, "A", "C", 4_000_000, 1, None, 7)],
        "C": [CallRow("c", "destination", None, "B", None, None, 1, None, 7)],
        "D": [],
    }


@pytest.mark.parametrize("algorithm", ALGORITHMS)
async def test_looking_changes_no_result(algorithm):
    watched, alone = (Run(scenario_of(BUSY, routing__algorithm=algorithm)) for _ in range(2))

    async def look():
        for table in TABLES.values():
            await watched.lab.runtime.ask(range(9), table())

    for second in range(1, 20, 3):
        watched.timeline.at(second * SECOND, look)
    summaries = [(await run.play()).summary for run in (watched, alone)]
    assert summaries[0]["fingerprint"] == summaries[1]["fingerprint"]
