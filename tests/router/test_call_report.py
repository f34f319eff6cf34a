"""A report reaches a lab in another process whole."""

from msgspec import msgpack

from routerd.router.call_report import PackedReport, pack, unpack

PACKED = (
    ("c1", "up", 2, 2**40, 5_000, 10**10),
    ((4, 6), 7, 8, (10, 12), 9),
    ("switch", 3, 2**39),
    (11, 12, 13),
)


def test_a_report_survives_the_control_connection():
    sent = msgpack.encode(pack(unpack([PACKED])))
    assert msgpack.decode(sent, type=list[PackedReport]) == [PACKED]


def test_every_field_of_a_report_is_packed():
    (report,) = unpack([PACKED])
    fields = [name for name in dir(report) if not name.startswith("_")]
    packed = [value for part in PACKED for value in part]
    assert sorted(repr(getattr(report, name)) for name in fields) == sorted(map(repr, packed))
