from routerd.topology.model import Link

ENDS = ("Reno,+NV12", "Oslo7")
ROWS = "Reno,+NV12 Oslo7 {0}\nOslo7 Reno,+NV12 {0}\n"


def test_weights_are_metrics_and_never_capacities(load):
    assert load(ROWS.format(4.5), "weights.intra").links == (Link(ENDS, (155e6, 155e6), 1e6, 4.5),)


def test_latencies_and_weights_are_read_together(load):
    load(ROWS.format(4.5), "weights.intra")
    topology = load(ROWS.format(38), "latencies.intra")
    assert topology.links == (Link(ENDS, (155e6, 155e6), 38e6, 4.5),)
    assert "weights read from weights.intra" in topology.notes


def test_map_keeps_the_links_within_the_network(load):
    topology = load(
        "12 @Reno,+NV + bb\t(1) &1 -> <7> {-3} \t=a.example r0\n"
        "7 @?  \t(1) -> <12> \t=b.example! r1\n"
        "-3 =c.example r1\n"
    )
    assert [link.between for link in topology.links] == [("Reno,+NV12", "n7")]
    assert "1 link to other networks left out" in topology.notes
