import os
import subprocess
import sys

import pytest

from tests.plugins.samples import written

PACKAGE = {
    "setup.py": """
        from setuptools import setup
        ways = ["long-way = ways.long:LongWay", "broken = ways.broken", "more = ways.more"]
        setup(name="ways", version="1", packages=["ways"], entry_points={"routerd.plugins": ways})
    """,
    "ways/__init__.py": "import sys; print('ways is imported', file=sys.stderr)",
    "ways/table.py": "WAY = ['A', 'C', 'E', 'D']",
    "ways/broken.py": "import nowhere",
    "ways/long.py": '''
        import routerd
        from . import table
        class LongWay(routerd.Algorithm):
            """Always the long way."""
            name = "long-way"
            def route(self, view, call):
                return table.WAY
    ''',
    "ways/more.py": """
        import routerd
        class Always(routerd.Trigger):
            name = "always"
            def fires(self, link):
                return True
    """,
}


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """The options for a command that finds a package of plug-ins, which pip has built."""
    source, site = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("site")
    for name, text in PACKAGE.items():
        written(source / name, text)
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"]
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, *offline, "--target", site, source], check=True)
    path = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(site)]))
    return {"env": os.environ | {"PYTHONPATH": path}}
