import pytest

from routerd.cli.gateway import gateway
from routerd.errors import InputError


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ({}, "there is no interface 'no such'"),
        ({"hello": "500ms"}, "--hello takes whole seconds"),
        ({"dead": "soon"}, "--dead: "),
        ({"hello": "10", "dead": "5s"}, "--dead must be longer than --hello"),
        ({"area": "4294967296"}, "is not an area"),
        ({"area": "0.0.1"}, "is not an area"),
        ({"key_id": 1}, "--key-id needs the key"),
    ],
)
def test_bad_flag_is_refused_before_any_socket_is_opened(flags, words):
    with pytest.raises(InputError, match=words):
        gateway("lab", "no such", "A", **flags)
