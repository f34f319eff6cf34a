import re
import shlex

from tests.playing import ROOT, command
from tests.plugins.samples import written

MANUAL = (ROOT / "docs/reference/plugins.md").read_text(encoding="utf-8")


def test_its_code_runs_under_its_command_and_fails_as_it_shows(tmp_path):
    code = "\n".join(re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL))
    words = shlex.split(re.search(r"^routerd (run .*)", MANUAL, re.MULTILINE)[1])
    written(tmp_path / "mine.py", code)
    assert command(*words, cwd=tmp_path).returncode == 0
    broken = code.replace(
        "view.shortest_route(call, cost)", "[view.source, 'B' if view.source == 'A' else 'D']"
    )
    written(tmp_path / "mine.py", broken)
    told = command(*words, cwd=tmp_path).stderr.replace(f"{tmp_path}/", "")
    assert MANUAL.endswith(f"```\n{told}```\n")
