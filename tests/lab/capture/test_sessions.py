from routerd.lab.capture.sessions import Sessions
from routerd.packets.addresses import router_id
from routerd.units import SECOND
from routerd.wire.messages import EngineeredSetup, Setup
from routerd.wire.request import Request, Terms

REST = (Request(1, 1_000), (0,), 1_000, 0, None, 0, ())


def test_more_than_65535_calls_have_sessions_of_their_own_and_only_ended_ones_are_forgotten():
    sessions, seen = Sessions(), []

    def place(setup, at=None):
        attempt = sessions.open(setup, 0)
        seen.append(attempt.lsp.session)
        if at is not None:
            sessions.end(at, setup, attempt)

    place(EngineeredSetup("tunnel", 1, *REST, Terms(is_tunnel=True), ()), at=0)
    place(lasting := Setup("lasting", 1, *REST))
    for serial in range(66_000):
        place(Setup(str(serial), 1, *REST), at=serial * SECOND)
    assert len(set(seen)) == len(seen)
    assert {session.tunnel for session in seen} == set(range(1, 65_536))
    assert {session.extended for session in seen[:65_535]} == {router_id(0)}
    assert sessions.find(Setup("0", 1, *REST)) is None
    assert sessions.find(Setup("65000", 1, *REST)).lsp.session == seen[65_002]
    assert sessions.find(lasting).lsp.session == seen[1]
    assert sessions.open(Setup("tunnel", 2, *REST), 0).lsp.session == seen[0]
