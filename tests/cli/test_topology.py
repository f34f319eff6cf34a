import json
import resource
import subprocess
import sys

import pytest


def topology(*arguments, **options):
    command = [sys.executable, "-m", "routerd", "topology", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


def test_figures_describe_the_network():
    assert topology("torus:5x5x5").stdout.splitlines() == [
        "routers    125",
        "links      375",
        "parts      1",
        "degree     6, mean 6.00",
        "diameter   6 hops",
        "mean hops  3.63",  # 3 axes × 1.2 hops × 125 / 124
        "capacity   375 × 155Mbps",
        "delay      1ms",
    ]


def test_json_is_in_bits_and_seconds_and_notes_go_to_standard_error(tmp_path):
    (tmp_path / "links.CSV").write_text("from,to,capacity,delay\nA,B,45,2\nB,A,10,2\nC\n")
    result = topology(tmp_path / "links.CSV", "--json", "--bandwidth-unit", "kbps")
    described = json.loads(result.stdout)
    assert result.stderr == f"note: {'; '.join(described.pop('notes'))}\n"
    assert described == {
        "routers": [{"name": "A"}, {"name": "B"}, {"name": "C"}],
        "links": [
            {
                "between": ["A", "B"],
                "capacity": [45e3, 10e3],
                "delay": 0.002,
                "metric": 1,
                "colors": [],
                "srlgs": [],
            }
        ],
        "demands": [],
        "components": 2,
    }


def test_source_is_never_overwritten(tmp_path):
    source = tmp_path / "links.csv"
    source.write_text("A,B\n")
    (tmp_path / "alias.csv").symlink_to(source)
    result = topology(source, "--to", tmp_path / "alias.csv")
    assert result.returncode == 2
    assert "the source itself" in result.stderr
    assert source.read_text() == "A,B\n"


def test_terminal_escapes_in_a_file_are_only_shown(tmp_path):
    (tmp_path / "links.csv").write_text("from,to,\x1b[2Jx\nA,B,1\n")
    assert "columns not used: \\x1b[2Jx" in topology(tmp_path / "links.csv").stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
@pytest.mark.parametrize("source", ["torus:9999x9999", "full:99999", "many.csv", "deep.gml"])
def test_limit_is_named_under_a_cap_on_memory(tmp_path, source):
    (tmp_path / "many.csv").write_text("from,to\n" + "".join(f"a{n},b{n}\n" for n in range(60_000)))
    (tmp_path / "deep.gml").write_text("graph [ " * 1_000_000)

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20))

    result = topology(source, cwd=tmp_path, preexec_fn=cap)
    assert result.returncode == 2
    assert "limit of" in result.stderr
