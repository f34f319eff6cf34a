from tests.playing import play

PAIR = """
    topology: line:2
    events:
"""


def test_silent_neighbor_is_given_up_one_dead_interval_after_its_last_word():
    run = play(PAIR + "      - {at: 2s, kill: r1}")
    [down] = run.events("neighbor_down", router="r0")
    assert down.cause == "dead"
    assert 2 + 3 <= run.times("neighbor_down")[0] <= 2 + 4.001


def test_lost_carrier_is_noticed_at_once_by_both_ends():
    run = play(PAIR + "      - {at: 2s, link_down: [r0, r1]}")
    assert run.times("neighbor_down", cause="carrier") == [2, 2]


def test_restart_inside_the_dead_interval_is_revealed_by_the_incarnation():
    run = play(PAIR + "      - {at: 1s, kill: r1}\n      - {at: 1.1s, restart: r1}")
    assert run.times("neighbor_down", router="r0", cause="restart") == [1.101]


def test_one_way_cut_takes_the_link_down_at_both_ends_and_keeps_it_down():
    run = play(
        PAIR + "      - {at: 1s, impair: {link: [r0, r1], loss: 100%, one_way: true}}",
        duration="30s",
    )
    assert [event.router for event in run.events("neighbor_down")] == ["r1", "r0"]
    assert [time for time in run.times("neighbor_up") if time > 0] == []


def test_parallel_links_are_separate_adjacencies():
    run = play("""
        topology: {links: [{between: [A, B]}, {between: [A, B]}]}
        events: [{at: 1s, link_down: [A, B, 2]}]
    """)
    assert sorted(event.link for event in run.events("neighbor_down")) == ["A->B#2", "B->A#2"]


def test_lossy_link_is_not_taken_for_a_dead_one():
    run = play(PAIR + "      - {at: 0s, impair: {link: [r0, r1], loss: 30%}}", duration="20min")
    assert run.summary["adjacencies_lost"] == 0


def test_without_hellos_a_lossy_link_still_comes_up():
    play("""
        topology: line:2
        adjacency: {hello: off}
        events:
          - {at: 0s, link_down: [r0, r1]}
          - {at: 0s, impair: {link: [r0, r1], loss: 60%}}
          - {at: 1s, link_up: [r0, r1]}
          - {at: 1s, expect: {converged: true, within: 30s}}
    """)


def test_link_that_was_pulled_out_stays_out_through_a_restart():
    run = play("""
        topology: ring:3
        events:
          - {at: 1s, link_down: [r0, r1]}
          - {at: 1s, kill: r0}
          - {at: 1s, kill: r1}
          - {at: 2s, restart: r0}
          - {at: 2s, restart: r1}
          - {at: 2s, expect: {converged: true, within: 2s}}
    """)
    assert [time for time in run.times("neighbor_up", link="r0->r1") if time > 0] == []
