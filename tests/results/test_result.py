import pytest

import routerd

SCENARIO = {
    "topology": {"links": [{"between": ["<A>", "B"], "capacity": "10Mbps"}]},
    "duration": "5s",
    "traffic": [{"rate": "5/s", "bandwidth": "4Mbps", "hold": "1s"}],
    "events": [{"at": "1s", "expect": {"converged": False}}],
}


def test_a_folder_loads_as_the_result_that_wrote_it(tmp_path):
    ran = routerd.run(SCENARIO, "virtual")
    wrote = routerd.run(SCENARIO, "virtual", out=tmp_path)
    loaded = routerd.load_result(str(tmp_path))
    assert loaded.summary == wrote.summary
    assert loaded.calls == ran.calls != []
    assert loaded.out == tmp_path


def test_a_result_never_shows_the_calls_of_a_later_run(tmp_path):
    first = routerd.run(SCENARIO, "virtual", out=tmp_path)
    routerd.run(SCENARIO, "virtual", out=tmp_path, seed=2)
    with pytest.raises(routerd.InputError, match="another run"):
        _ = first.calls


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("scenario.yaml", None, None),
        ("summary.json", None, "no summary"),
        ("summary.json", "{", "not JSON"),
        ("calls.csv", None, "calls.csv: cannot be read"),
        ("calls.csv", "id,at\nx,soon\n", "calls.csv: this file is damaged"),
    ],
)
def test_a_damaged_folder_is_named(tmp_path, name, text, message):
    routerd.run(SCENARIO, "virtual", out=tmp_path)
    (tmp_path / name).unlink()
    if text:
        (tmp_path / name).write_text(text)
    if message is None:
        assert routerd.load_result(tmp_path).calls
        return
    with pytest.raises(routerd.InputError, match=message):
        _ = routerd.load_result(tmp_path).calls


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(routerd.InputError, match="nowhere: there is no such result folder"):
        routerd.load_result(tmp_path / "nowhere")


def test_a_notebook_shows_a_table_in_which_text_stays_text():
    page = routerd.run(SCENARIO, "virtual")._repr_html_()
    assert page.startswith("<table>")
    assert "&lt;A&gt;" in page
    assert "<A>" not in page
    for word in ("blocking", "FAILED", "FAIL 1s"):
        assert word in page
