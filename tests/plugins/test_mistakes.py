"""A mistake in a plug-in ends the run, and is told in the user's own terms."""

import re

import pytest

import routerd
from routerd import InputError
from tests.plugins.samples import ONE_CALL, Own, algorithm_file, run


def failure(*plugins, **keys):
    with pytest.raises(InputError) as caught:
        run(ONE_CALL, *plugins, **keys)
    return str(caught.value)


def test_exception_names_the_router_the_call_and_only_the_users_frames(tmp_path):
    line = "return view.shortest_route(call, lambda link: statistics.mean([]))"
    file = algorithm_file(tmp_path / "mine.py", line, top="import statistics")
    assert failure(file).split("\n") == [
        "the algorithm own failed in route() at router A, for call c to D, attempt 1:",
        f'  File "{file}", line 6, in route',
        f"    {line}",
        f'  File "{file}", line 6, in <lambda>',
        f"    {line}",
        "statistics.StatisticsError: mean requires at least one data point",
    ]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ("['A', 'D']", "is broken: the view has no link from A to D"),
        ("[view.links[0], view.links[4]]", "is broken: it has reached B, but goes on by A->C"),
        ("['A', 'B', 'A', 'C', 'E', 'D']", "loops: it comes to A twice"),
        ("['A', 'B']", "ends at B, not at D"),
        ("['A']", "ends at A, not at D"),
        ("['B', 'D']", "must start at A"),
        ("[view.links[2]]", "must start at A"),
        ("['A', 'Z', 'D']", "no router is named 'Z'"),
        ("[]", "return a list of links, a list of router names, or None"),
        ("'ABD'", "it returned 'ABD'"),
        ("['A', view.links[0]]", "it returned ['A', <Link A->B>]"),
        ("view.shortest_route(call, lambda link: -1)", "the cost of B->D is -1; give a number"),
        ("view.shortest_route(call, lambda link: float('nan'))", "the cost of B->D is nan"),
        ("view.shortest_route(call, lambda link: '1')", "the cost of B->D is '1'"),
        ("view.shortest_route(call, 'delay')", "and then a function of a link"),
        ("setattr(view.links[0], 'available', 0)", "AttributeError"),
        ("__import__('sys').exit(0)", "SystemExit: 0"),
    ],
)
def test_bad_answer_is_refused_with_its_cause(answer, cause, tmp_path):
    file = algorithm_file(tmp_path / "mine.py", f"return {answer}")
    message = failure(file)
    assert cause in message
    assert "at router A, for call c" in message
    assert set(re.findall('File "(.*)"', message)) == {str(file)}


def test_link_that_the_view_lacks_is_refused(tmp_path):
    file = algorithm_file(tmp_path / "mine.py", "return ['A', 'B', 'D']")
    links = [{"between": ["A", "B"]}, {"between": ["B", "D"], "colors": ["red"]}]
    message = failure(file, topology={"links": links}, events__0__call__exclude=["red"])
    assert "uses B->D, which the view lacks" in message


@pytest.mark.parametrize("method", ["__init__", "precompute", "on_result"])
def test_exception_in_any_method_is_told(method):
    message = failure(type("Faulty", (Own,), {method: lambda *_: 1 / 0, "__module__": __name__}))
    assert f"failed in {method}() at router A" in message
    assert re.findall('File "(.*)"', message) == [__file__]


@pytest.mark.parametrize(
    ("answer", "cause"), [(lambda: {}["k"], "KeyError: 'k'"), (lambda: None, "it returned None")]
)
def test_mistake_in_a_trigger_names_the_link(answer, cause):
    class Faulty(routerd.Trigger):
        name = "faulty"

        def fires(self, link):
            return answer()

    message = failure(Own, Faulty, flooding__trigger={"name": "faulty"})
    assert message.startswith("the trigger faulty failed in fires() at router A, for link A->B:")
    assert cause in message


@pytest.mark.parametrize(
    ("top", "cause"), [("import nowhere", "No module named 'nowhere'"), ("x = (", "SyntaxError")]
)
def test_mistake_at_import_names_the_line(top, cause, tmp_path):
    file = algorithm_file(tmp_path / "mine.py", top=top)
    message = failure(file)
    assert cause in message
    assert re.findall(r'File "(.*)", line (\d+)', message) == [(str(file), "2")]
