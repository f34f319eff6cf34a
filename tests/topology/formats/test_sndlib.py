import pytest

from routerd.errors import InputError
from routerd.topology.model import Demand

TEXT = """\
?SNDlib native format; type: network; version: 1.0
META (
  unit = GBITPERSEC
  origin = made up (for a test
)
NODES (
  A ( 10.5 50.0 )
  B ( 11.5 50.0 )
  C
)
LINKS (
  L1 ( A B ) 10.00 0.00 3.50 0.00 ( 40.00 1.00 )
  L2 ( B C ) 0.00 0.00 0.00 9.00 ( 4.00 7.00 2.50 5.00 )
  L3 ( C B ) 1.00 0.00 0.00 0.00 ( )
)
DEMANDS (
  D1 ( A C ) 1 0.50 UNLIMITED
)
ADMISSIBLE_PATHS (
  D1 (
    P_0 ( L1 L2 )
  )
)
"""
XML = """\
<network xmlns="http://sndlib.zib.de/network"><meta><unit>GBITPERSEC</unit></meta>
<networkStructure><nodes coordinatesType="geographical">
  <node id="A"><coordinates><x>10.5</x><y>50.0</y></coordinates></node>
  <node id="B"><coordinates><x>11.5</x><y>50.0</y></coordinates></node>
  <node id="C"/>
</nodes><links>
  <link id="L1"><source>A</source><target>B</target><routingCost>3.5</routingCost>
    <preInstalledModule><capacity>10</capacity></preInstalledModule></link>
  <link id="L2"><source>B</source><target>C</target><additionalModules>
    <addModule><capacity>4</capacity></addModule><addModule><capacity>2.5</capacity></addModule>
  </additionalModules></link>
  <link id="L3"><source>C</source><target>B</target>
    <preInstalledModule><capacity>1</capacity></preInstalledModule></link>
</links></networkStructure>
<demands><demand id="D1"><source>A</source><target>C</target><demandValue>0.5</demandValue></demand>
</demands></network>
"""


@pytest.mark.parametrize("text", [TEXT, XML], ids=["text", "xml"])
def test_capacity_is_the_installed_one_or_else_the_smallest_module(load, text):
    topology = load(text)
    assert [link.capacity for link in topology.links] == [(10e9, 10e9), (2.5e9, 1e9)]
    assert [link.metric for link in topology.links] == [3.5, 1]
    assert topology.demands == (Demand("A", "C", 0.5e9),)
    assert (topology.routers[0].lat, topology.routers[0].lon) == (50, 10.5)


def test_whole_numbers_are_pixels_and_give_no_delay(load):
    topology = load(TEXT.replace("10.5", "10").replace("11.5", "11"))
    assert (topology.routers[0].x, topology.routers[0].lat) == (10, None)
    assert topology.links[0].delay_ns == 1_000_000


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TEXT[: TEXT.index("  L3")], ":11: the section LINKS is never closed"),
        (TEXT.replace("10.00 0.00", "10.00"), ":12: a row of LINKS must read"),
        (TEXT.replace("( A C )", "( A Z )"), ":17: a demand names 'Z'"),
    ],
    ids=["cut", "row", "demand"],
)
def test_broken_file_is_refused_with_its_line(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@pytest.mark.parametrize("text", [TEXT, XML], ids=["text", "xml"])
def test_unit_may_be_spelt_as_the_brain_network_spells_it(load, text):
    text = text.replace("GBITPERSEC", "BITSPERSEC")
    topology = load(text.replace("10.00", "10000000000.00").replace(">10<", ">1.0E10<"))
    assert topology.links[0].capacity == (10**10, 10**10)


def test_unknown_unit_is_noted(load):
    topology = load(TEXT.replace("GBITPERSEC", "CHANNELS"))
    assert topology.links[0].capacity == (10**7, 10**7)
    assert "the unit CHANNELS is not known" in topology.notes
