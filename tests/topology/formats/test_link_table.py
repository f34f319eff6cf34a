import pytest

from routerd.errors import InputError
from routerd.topology.model import Link, Units

LINKS = (
    Link(("NO", "010"), (1_500_000, 1_500_000), 2_000_000),
    Link(("010", "1e3"), (100_000_000, 100_000_000), 500_000),
)


@pytest.mark.parametrize(
    "text",
    [
        "from,to,capacity,delay\nNO,010,1.5Mbps,2ms\n010,1e3,100Mbps,500us\n",
        "Links\n\nSource;TARGET;Capacity (Gbps);Latency [µs]\nNO;010;0,0015;2000\n010;1e3;0,1;500",
        "delay_s\tnode2\tnode1\tbw_kbps\n0.002\t010\tNO\t1500\n5e-4\t1e3\t010\t100000",
        "u,v,bandwidth,delay\nNO,010,1.5,2\n010,1e3,100,0.5",
        "id,u,v,bandwidth,delay\n1,NO,010,1.5,2\n2,010,1e3,100,0.5",
        ",u,v,bandwidth,delay\n0,NO,010,1.5,2\n1,010,1e3,100,0.5",
        "id,peer,bandwidth,delay\nNO,010,1.5,2\n010,1e3,100,0.5",
        "from,to,bw\uff08kbps\uff09,one-way delay\nNO,010,1500,2\n010,1e3,100000,0.5",
        "NO 010 {'bw': np.float64(1.5), 'delay': 2}\n010 1e3 {'bw': 100, 'delay': 0.5}",
        "from,to,speed,distance (km)\nNO,010,1.5M,400\n010,1e3,100M,100",
        "# links from here to there\n# from to delay capacity\nNO 010 2 1.5\n010 1e3 0.5 100",
        "# links from here to there\nNO 010 1.5 2  # slow\n\n010\t1e3   100 0.5",
        "NO 010 2 ms 1.5 Mb/s\n010 1e3 100Mbps 0.5ms",
        "NO,010,1.5,2\n010,1e3,100,0.5",
        "NO;010;1,5;2\n010;1e3;100;0,5",
        "NO 010 1,5 2\n010 1e3 100 0,5",
        "Our own links, 2024\n\nNO;010;1,5;2\n010;1e3;100;0,5",
    ],
)
def test_links_are_the_same_however_they_were_written(load, text):
    assert load(text).links == LINKS


def test_names_with_spaces_and_digits_survive_without_a_header(load):
    links = load("Site 1,Site 2\nData Centre 3,Site 2\n").links
    assert [link.between for link in links] == [("Site 1", "Site 2"), ("Data Centre 3", "Site 2")]


def test_too_many_rows_are_refused_before_any_is_read(load):
    with pytest.raises(InputError, match=r"^[^\n]*limit of 500,000 links$"):
        load("from,to,capacity\nA,B,wrong\n" + "A,B\n" * 1_200_000)


def test_link_between_routers_that_sound_like_headings_is_kept(load):
    assert len(load("source,a,1\nsource,target,10\na,target,2").links) == 3


def test_stated_units_apply_only_to_bare_numbers(load):
    topology = load("from,to,capacity,delay\nA,B,64,3ms", units=Units(bandwidth="kbps", delay="s"))
    assert topology.links == (Link(("A", "B"), (64_000, 64_000), 3_000_000),)
    assert topology.notes == ()


def test_like_directions_are_paired_first(load):
    links = load("from,to,capacity\nA,B,1\nA,B,2\nB,A,2\nB,A,3").links
    assert [link.capacity for link in links] == [(1e6, 3e6), (2e6, 2e6)]


def test_what_is_not_used_is_noted(load):
    notes = load("from,to,capcity\nA,B,5\n#B,C,5\n").notes
    assert {"columns not used: capcity", "1 commented row left out"} <= set(notes)


def test_all_mistakes_are_reported_at_once(load):
    with pytest.raises(InputError) as error:
        load('from,to,capacity\nA,B,-5\nB,C,"1,500"\nC,,7\nC,D,5MB/s\nD,E,10000000000', "x.csv")
    causes = ["negative", "thousands", "each end", "bytes", "too large for Mb/s"]
    for line, (message, cause) in enumerate(zip(str(error.value).split("\n"), causes, strict=True)):
        assert f"x.csv:{line + 2}: " in message
        assert cause in message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A B 1,500", "ambiguous"),
        ("A;B;1.500", "ambiguous"),
        ('A B "" x', "no format"),
        ("A B {'x': __import__('os')}", "plain values"),
        ("Dear reader, these are only words.\nThey hold no links at all", "no format"),
        ("from,too\nA,B", "no column for to"),
        (",A,B,C\nA,0,1,1\nB,1,0,0\nC,1,0,0", "matrix"),
        ("graph G {\n a -- b\n}", "does not read it"),
        (" \n", "empty"),
    ],
)
def test_what_is_no_list_of_links_is_refused(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_south_and_west_are_negative(load):
    topology = load("from,to,from_lat,from_lon,to_lat,to_lon\nA,B,33.9 S,18.4°E,40.7,74° W")
    assert [(site.lat, site.lon) for site in topology.routers] == [(-33.9, 18.4), (40.7, -74)]


def test_minutes_and_seconds_of_arc_are_refused(load):
    with pytest.raises(InputError, match=r":2: '40 42 46' is not a coordinate"):
        load("from,to,from_lat,from_lon\nA,B,40 42 46,74")


@pytest.mark.parametrize("rest", ["10 Mbps", "OC-3", "{}", "{'weight': 2}", "# core"])
def test_link_from_node1_to_node2_is_no_header(load, rest):
    text = f"node0 node1 {rest}\nnode1 node2 {rest}\nnode2 node3 {rest}"
    assert len(load(text).links) == 3


def test_guesses_about_the_header_are_noted(load):
    assert "the columns 'u' and 'v' taken as from and to" in load("u,v,delay\nA,B,1").notes
    assert any("line 1 taken as a link" in note for note in load("u,v\nA,B\nB,C").notes)
    assert not any("taken as a link" in note for note in load("u,A\nA,B\nB,C").notes)


def test_row_that_is_too_long_hides_no_other_mistake(load):
    with pytest.raises(InputError, match=r"(?s):2: '-5' is neg.*:3: this row has 4.*:4: 'x' is"):
        load("from,to,capacity\nA,B,-5\nB,C,1,5\nC,D,x")


def test_heading_may_name_the_datum_or_the_hemisphere(load):
    site = load("from,to,from_lat (WGS84),from_lon (degrees west)\nA,B,40.7,74").routers[0]
    assert (site.lat, site.lon) == (40.7, -74)
