import pytest

from routerd.errors import InputError

ZOO = """
    # a comment
    Creator "someone"
    graph [
      Note "the "old" map, [sic]"
      node [ id 0 label "Paris " Latitude 48.85 Longitude 2.35 ]
      node [ id 1 label "St Kitts &amp;amp; Nevis &copy" ]
      node [ id 2 label "None" ]
      node [ id 3 label "Paris" Latitude 51.5 Longitude -0.12 ]
      node [ id 4 label "Paris-2" graphics [ x 1.5 y -2 ] ]
      edge [ source 0 target 3 LinkSpeedRaw 2500000000.0 LinkLabel "Lit" ]
      edge [ source 0 target 3 LinkSpeed "34" LinkSpeedUnits "M" ]
      edge [ source 0 target 1 LinkLabel "STM-4x2" ]
      edge [ source 1 target 2 LinkLabel "< 2.5 Gbps" ]
      edge [ source 2 target 2 ]
    ]
"""


def test_labels_become_unique_readable_names(load):
    names = [site.name for site in load(ZOO).routers]
    assert names == ["Paris", "St Kitts & Nevis &copy", "n2", "Paris-3", "Paris-2"]


def test_capacity_is_the_raw_speed_or_the_speed_or_the_label_or_the_default(load):
    assert [link.capacity[0] for link in load(ZOO).links] == [2.5e9, 34e6, 1_244_160_000, 155e6]


def test_delay_is_that_of_fibre_between_known_places(load):
    links = load(ZOO).links
    assert links[0].delay_ns == pytest.approx(343 * 5_000, rel=0.005)  # Paris to London: 343 km
    assert links[2].delay_ns == 1_000_000


def test_drawn_position_is_kept(load):
    site = load(ZOO).routers[4]
    assert (site.x, site.y) == (1.5, -2)


def test_notes_count_all_that_was_done(load):
    assert set(load(ZOO).notes) == {
        "1 router without a name called by id",
        "1 router with a repeated name given a suffix",
        "1 self-loop left out",
        "1 link given the speed in the label",
        "1 link labelled with no single speed",
        "1 link given the default capacity, 155Mbps",
        "2 delays worked out from distance in fibre",
        "2 links given the default delay, 1ms",
        "2 disconnected parts, between which calls are blocked",
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph [\nnode [ id 0 ]\nnode [ id 1", r":3: this 'node \[' is never closed"),
        ("graph [\nnode [ id 0 ]\nnode [ id 0 ]\n]", ":3: two routers have the id '0'"),
        ("graph [\nnode [ id 0 ]\nedge [ source 0 target 9 ]\n]", ":3: a link names '9'"),
        ("graph [\nnode [ id 0 ]\nedge [ source 0 ]\n]", ":3: this edge has no target"),
        ("graph [\nnode [ id 0 ]\n]\n]", ":4: ']' is out of place"),
        ("graph [ node [ id 0 ] ]\ngraph [ ]", ":2: this is a second graph"),
        ("graph [ ]", "holds no routers"),
        (f'graph [ node [ id 0 label "{"x" * 201}" ] ]', "limit of 200 characters"),
        ("graph [" + " a [" * 100_000, "limit of 50 levels"),
    ],
    ids=lambda value: value[:30],
)
def test_broken_file_is_refused_with_its_line(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@pytest.mark.parametrize(
    ("attribute", "capacity"),
    [
        ('LinkLabel "&lt;10 Gbps"', 155e6),
        ('label "e1"', 155e6),
        ('label "E1"', 2.048e6),
        ('LinkSpeed "2.5"', 2.5e6),
    ],
)
def test_only_what_states_a_speed_gives_one(load, attribute, capacity):
    text = f"graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 {attribute} ] ]"
    assert load(text).links[0].capacity == (capacity, capacity)


def test_yeds_groups_are_no_routers_and_its_lines_without_arrows_are_cables(load):
    topology = load("""Creator "yFiles"
        graph [ directed 1
          node [ id 0 label "West" isGroup 1 ]
          node [ id 1 label "A" gid 0 ]
          node [ id 2 label "B" ]
          edge [ source 1 target 2 label "e1/0" graphics [ ] LabelGraphics [ text "1G" ] ]
          edge [ source 2 target 1 label "10G" graphics [ fill "#000" ] ]
        ]""")
    assert [site.name for site in topology.routers] == ["A", "B"]
    assert [link.capacity for link in topology.links] == [(1e9, 1e9), (1e10, 1e10)]


def test_a_repeated_key_is_a_list(load):
    edge = 'edge [ source 0 target 1 srlgs "a" srlgs "b" colors "_networkx_list_start" colors "c" ]'
    [link] = load(f"graph [ node [ id 0 ] node [ id 1 ] {edge} ]").links
    assert (link.srlgs, link.colors) == (("a", "b"), ("c",))
