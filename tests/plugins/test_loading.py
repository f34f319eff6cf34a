"""Which plug-ins a scenario may name, and the code that comes with each."""

import pickle
import subprocess
import sys

import pytest

import routerd
from routerd import InputError
from routerd.plugins.loading import loading
from tests.playing import command
from tests.plugins.samples import MINE, MINE_SCENARIO, ONE_CALL, Own, algorithm_file, run, written


def loaded(*given):
    with loading(given) as plugins:
        return list(plugins.given.values())


def test_scenario_alone_loads_nothing_and_says_how_to():
    done = command("run", MINE_SCENARIO, cwd=MINE.parent)
    assert done.returncode == 2
    assert "unknown trigger 'steps'" in done.stderr
    assert done.stderr.count("--plugin FILE.py") == 2


def test_one_runs_plugins_are_not_the_next_ones():
    run(ONE_CALL, Own)
    with pytest.raises(InputError, match="found 'own'"):
        run(ONE_CALL)


def test_file_starts_afresh_in_each_run_and_hides_no_module(tmp_path):
    body = "CALLS.append(random.random()); return ['A', 'B', 'D'] if len(CALLS) == 1 else None"
    file = algorithm_file(tmp_path / "random.py", body, top="import random; CALLS = []")
    assert [run(ONE_CALL, file).calls[0]["route"] for _ in range(2)] == ["A > B > D"] * 2


def test_same_class_may_be_loaded_twice(tmp_path):
    copy = written(tmp_path / "copy.py", MINE.read_text())
    assert [each.name for each in loaded(MINE, str(MINE), copy, Own, Own)] == [
        *("least-loaded", "steps", "own")
    ]


def test_name_has_one_owner(tmp_path):
    with pytest.raises(InputError, match=r"two algorithms are named own: Own in .*samples.py and"):
        loaded(Own, algorithm_file(tmp_path / "mine.py"))
    with pytest.raises(InputError, match="routerd has an algorithm named cspf"):
        loaded(type("Mine", (Own,), {"name": "CSPF"}))


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (Own(), "give the class, not an instance"),
        (dict, "must subclass routerd.Algorithm"),
        ("nowhere.py", "nowhere.py: .*no such file"),
        (MINE_SCENARIO, "SyntaxError"),
        (type("Bare", (routerd.Algorithm,), {"route": print}), "it needs a name"),
        (type("Idle", (routerd.Trigger,), {"name": "idle"}), r"must define fires\(\)"),
        (type("Odd", (Own,), {"name": "a, b"}), "not 'a, b'"),
    ],
)
def test_what_is_no_plugin_is_refused(given, cause):
    with pytest.raises(InputError, match=f"(?si){cause}"):
        loaded(given)


def test_file_offers_its_named_classes_and_must_have_one(tmp_path):
    text = """
        import routerd
        class Base(routerd.Algorithm):
            def route(self, view, call): ...
        class First(Base):
            name = "first"
        class Second(First):
            name = "second"
    """
    assert [each.name for each in loaded(written(tmp_path / "a.py", text))] == ["first", "second"]
    with pytest.raises(InputError, match="defines no subclass"):
        loaded(written(tmp_path / "b.py", "from routerd import Algorithm"))


def test_file_from_windows_loads_unless_it_is_in_utf_16(tmp_path):
    (file := tmp_path / "mine.py").write_text(MINE.read_text(), "utf-8-sig", newline="\r\n")
    assert len(loaded(file)) == 2
    file.write_text(MINE.read_text(), "utf-16")
    with pytest.raises(InputError, match="save it as UTF-8"):
        loaded(file)


def test_file_that_loads_itself_is_refused(tmp_path):
    file = algorithm_file(tmp_path / "mine.py", top="routerd.run('demo', plugins=[__file__])")
    with pytest.raises(InputError, match="the file loads itself"):
        loaded(file)


@pytest.mark.parametrize("statement", ["from way import WAY", "from .way import WAY"])
def test_modules_beside_the_file_travel_with_it(statement, tmp_path):
    folder = tmp_path / "study"
    file = algorithm_file(folder / "mine.py", f"{statement}; return WAY")
    written(folder / "__init__.py", "")
    written(folder / "unused.py", "1 / 0")
    way = written(folder / "way.py", "WAY = ['A', 'C', 'E', 'D']")
    (first,) = loaded(file)
    written(way, "WAY = None")
    assert repr(loaded(file)[0]) != repr(first)
    assert not any("unused" in name for name in first.code.files)
    file.unlink()
    assert pickle.loads(pickle.dumps(first)).kind().route(None, None) == ["A", "C", "E", "D"]
    assert "way" not in sys.modules


def test_notebook_class_is_known_by_its_code_and_by_what_that_names():
    def defined(bias, line="return helper()"):
        scope = {"__name__": "notebook", "routerd": routerd, "BIAS": bias}
        cell = "def helper(): return BIAS\nclass Own(routerd.Algorithm):\n name = 'own'\n"
        exec(f"{cell} def route(self, view, call): {line}", scope)
        return repr(loaded(scope["Own"])[0])

    assert defined([1, {"a"}]) == defined([1, {"a"}])
    assert len({defined([1]), defined([2]), defined([1], "return None")}) == 3
    unknowable = (n for n in ())
    assert defined(unknowable) != defined(unknowable)


def test_run_without_plugins_imports_none_of_their_machinery():
    script = "import routerd, sys; routerd.run('crankback', 'virtual'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "routerd.plugins.loading" not in modules
    assert "importlib.metadata" not in modules
