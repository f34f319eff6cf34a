import re

import pytest

CALL = "from: Oslo, to: NO, bandwidth: 1Mbps"
STREAM = "bandwidth: 1Mbps, hold: 1s"


def assert_one(lines, pattern):
    assert len(lines) == 1, lines
    assert re.match(rf"s\.yaml:1: .*{pattern}", lines[0])


@pytest.mark.parametrize(
    ("text", "pattern"),
    [
        ("floding: {}", "did you mean 'flooding'"),
        ("flooding: {trigger: 10}", "no % sign"),
        ("flooding: {period: 0}", "longer than 0; write off"),
        ("flooding: {news: god}", "did you mean 'good'"),
        ("flooding: {delivery: instant}", "needs virtual time"),
        ("flooding: {delivery: instant, scope: dfr}\nruntime: virtual", "scope: dfr"),
        ("adjacency: {hello: 4s}", "must be longer than hello"),
        ("adjacency: {hello: 0}", "longer than 0"),
        ("routing: {algorithm: k-path}", "did you mean 'k-paths'"),
        ("routing: {k: 3}", "qos-table has no key 'k', which belongs to k-paths"),
        ("routing: {period: 0}", "longer than 0"),
        ("warmup: 10s\nduration: 10s", "leaves nothing"),
        ("duration: 0", "longer than 0"),
        ("duration: soon\ntraffic: [{rate: 1, bandwidth: 1Mbps}]", "found 'soon'"),
        ("format: 2\nnovelty: 1", "upgrade routerd"),
        ("link_defaults: {delay: 5}", "no unit"),
        ("units: {delay: parsec}", "not a unit"),
        ("topology: torus:9999x9999", "over the limit"),
        ("topology: missing.gml\nevents: [{at: 0, kill: X}]", "no such file"),
    ],
)
def test_a_wrong_setting_gets_one_message(mistakes, text, pattern):
    assert_one(mistakes(text), pattern)


@pytest.mark.parametrize(
    ("events", "pattern"),
    [
        ("{at: 0}", "does nothing"),
        ("{kill: NO}", "'at' is missing"),
        ("{at: 0, kill: NO, link_up: [NO, Bern]}", "an event of its own"),
        ("{at: 11, kill: NO}", "after the end"),
        ("{at: 0, kill: Olso}", "did you mean 'Oslo'"),
        ("{at: 0, link_down: [Oslo, NO]}", "no link between 'Oslo' and 'NO'.*linked to 'Bern'"),
        ("{at: 0, impair: {link: [Oslo, Bern, 2]}}", "no link 2"),
        ("{at: 0, restart: NO}", "not dead"),
        ("{at: 0, kill: NO}, {at: 1, kill: NO}", "already dead"),
        ("{at: x, kill: NO}, {at: 1, restart: NO}", "not a time"),
        ("{at: 0, call: {from: NO, to: NO, bandwidth: 1Mbps}}", "to itself"),
        ("{at: 0, call: {from: NO, to: Oslo, bandwidth: 0}}", "above 0"),
        ("{at: 0, call: {CALL, max_delay: 5ms}}", "cannot honour max_delay.*ibf"),
        ("{at: 0, call: {CALL, burst: 1KB}}", "cannot honour burst"),
        ("{at: 0, call: {id: a, CALL}}, {at: 1, call: {id: a, CALL}}", "already used on line 1"),
        ("{at: 0, call: {id: video, CALL}}, {at: 1, release: vidoe}", "did you mean 'video'"),
        ("{at: 0, release: a}, {at: 0, call: {id: a, CALL}}", "not placed until"),
        ("{at: 0, call: {id: a, CALL, hold: x}}, {at: 1, release: a}", "hold"),
        ("{at: 0, expect: {call: a, state: up}}", "unknown call 'a'"),
        ("{at: 0, expect: {within: 1s}}", "nothing to check"),
        ("{at: 0, expect: {link: [NO, Bern]}}", "nothing to check about the link"),
        ("{at: 0, expect: {link: [NO, Bern], converged: true}}", "mixes link and converged"),
        ("{at: 0, expect: {converged: true, state: up}}", "goes with call"),
        ("{at: 0, expect: {link: [NO, Bern], seen_by: NO, reserved: 0}}", "what is available"),
    ],
)
def test_a_wrong_event_gets_one_message(mistakes, events, pattern):
    assert_one(mistakes(f"events: [{events.replace('CALL', CALL)}]\nduration: 10s"), pattern)


@pytest.mark.parametrize("action", ["kill: NO", "impair: {link: [NO, Bern], loss: 100%}"])
def test_a_silent_failure_needs_hellos(mistakes, action):
    assert_one(mistakes(f"events: [{{at: 0, {action}}}]\nadjacency: {{hello: off}}"), "hello: off")


@pytest.mark.parametrize(
    ("stream", "pattern"),
    [
        ("STREAM", "needs a rate"),
        ("STREAM, rate: 1/s, load: 5%", "remove one"),
        ("STREAM, rate: 0", "above 0"),
        ("STREAM, rate: 1, start: 5, stop: 5", "after start"),
        ("STREAM, rate: 1, start: 10", "the run ends at 10s"),
        ("STREAM, rate: 1, from: NO, to: [NO]", "to itself"),
        ("STREAM, rate: 1, from: []", "a list of routers"),
        ("STREAM, rate: 1, pairs: demands", "has no demands"),
        ("STREAM, rate: 1, from: NO, pairs: [{from: NO, to: Oslo, volume: 1}]", "remove from"),
        ("STREAM, rate: 1, uneven: {sets: [[NO], []], share: 5%}", "each set needs"),
        ("STREAM, rate: 1, max_jitter: 1ms", "cannot honour"),
        ("bandwidth: 1Mbps, load: 5%", "add hold"),
        ("rate: 1, bandwidth: {uniform: [2Mbps, 1Mbps]}", "swap them"),
        ("rate: 1, bandwidth: {unifrom: [1Mbps, 2Mbps]}", "did you mean 'uniform'"),
        ("rate: 1, bandwidth: [1Mbps, 2Mbps]", "for a range write"),
        ("rate: 1, bandwidth: {exponential: 5}", "no unit"),
        ("rate: 1, bandwidth: {pareto: {mean: 1Mbps, shape: 1}}", "above 1"),
        ("rate: 1, bandwidth: {mixture: [{constant: 1Mbps}]}", "needs a weight"),
        ("rate: 1, sise: 1MB", "did you mean 'size'"),
        ("call: recorded.csv", "did you mean 'calls'"),
    ],
)
def test_a_wrong_stream_gets_one_message(mistakes, stream, pattern):
    text = f"traffic: [{{{stream.replace('STREAM', STREAM)}}}]\nduration: 10s"
    assert_one(mistakes(text), pattern)


def test_a_stream_must_end(mistakes):
    assert_one(mistakes(f"traffic: [{{rate: 1, {STREAM}}}]"), "never ends")


def test_the_ids_of_random_calls_are_taken_only_while_their_stream_exists(load, mistakes):
    events = f"events: [{{at: 0, call: {{id: s0-1, {CALL}}}}}]\n"
    assert load(events).events[0].call.id == "s0-1"
    assert_one(mistakes(f"{events}traffic: [{{rate: 1, {STREAM}}}]"), "random calls of traffic.0")


def test_mistakes_in_every_part_are_reported_at_once(mistakes):
    lines = mistakes(
        "topology:\n"
        "  links:\n"
        "    - {between: [Oslo, Bern], capacity: -1Mbps}\n"
        "flooding: {trigerr: 5%}\n"
        "duration: 5s\n"
        "duration: 6s\n"
        "traffic: [{rate: 1/s, bandwidth: 1MB/s}]\n"
        "events:\n"
        "  - {at: 1s, kill: Olso}\n"
        "  - {at: 9s, link_down: [Oslo, Bern]}\n"
        "  - {at: 2s, release: video}\n"
    )
    assert [int(line.split(":")[1]) for line in lines] == [3, 4, 6, 7, 9, 10, 11]


def test_a_name_cannot_forge_a_line_or_reach_the_terminal(mistakes):
    [line] = mistakes('events: [{at: 0, kill: "\\e[2J\\nx"}]')
    assert r"'\x1b[2J\nx'" in line


def test_one_mistake_repeated_along_a_line_stops_the_reading_too(mistakes):
    first, last = mistakes(f"events: [{'{at: 1, link_down: [Olso, NO]}, ' * 600}]")
    assert "did you mean 'Oslo'?" in first
    assert "stopped at the limit" in last


def test_containerlab_file_is_not_taken_for_a_scenario(mistakes):
    [line] = mistakes("name: lab\ntopology: {nodes: {a: {}}, links: [{endpoints: [a:1, b:1]}]}")
    assert "this is not a scenario" in line
