"""A Compose project that stands alone, laid out like routerd's own checkout."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from pathlib import Path

from routerd.errors import InputError
from routerd.plugins.used import require_files, used_by
from routerd.results.folder import ResultFolder, new_folder, writing_to
from routerd.results.plugins import copied_plugins, write_files
from routerd.runtime.containers.compose_file import COMPOSE_FILE, LAB_FOLDER, project_file
from routerd.runtime.containers.image import build_context, copy_context
from routerd.runtime.daemons.supervisor import DISMISSAL_FILE
from routerd.scenario.save import save_scenario, saved_files
from routerd.scenario.schema import Scenario
from routerd.text import slugs

_VARIABLES_FILE = ".env"


def write_project(scenario: Scenario, out: Path, speed: float, capture: bool = False) -> None:
    """Write the Compose file, the scenario, and the source that the image is built from."""
    file = f"{slugs([scenario.name])[0]}.yaml"
    saved = [f"scenarios/{name}" for name in (file, *saved_files(scenario))]
    routers = [site.name for site in scenario.topology.routers]
    require_files(scenario)
    copies, plugins = copied_plugins(used_by(scenario))
    saved += (f"scenarios/{name}" for name in copies)
    if (project := _project_name(out)) is not None:
        saved.append(_VARIABLES_FILE)
    with writing_to(out), ResultFolder(out, [COMPOSE_FILE, *saved, *build_context()]):
        copy_context(out)
        save_scenario(scenario, out / "scenarios")
        (out / "scenarios" / "scenario.yaml").replace(out / "scenarios" / file)
        write_files(out / "scenarios", copies)
        if has_colon := ":" in str(out.resolve()):
            (out / "runs").mkdir(exist_ok=True)
        text = project_file(routers, file, speed, plugins, has_colon, capture)
        (out / COMPOSE_FILE).write_text(text, encoding="utf-8")
        if project is not None:
            (out / _VARIABLES_FILE).write_text(f"COMPOSE_PROJECT_NAME={project}\n")


def _project_name(folder: Path) -> str | None:
    """A name for a project whose folder cannot give it one.

    Compose keeps only a-z, 0-9, - and _ of the folder's name. Of some names that leaves nothing
    that it accepts, and of others the same as of the folder next to it.
    """
    names = {folder.resolve().name, Path(os.path.abspath(folder)).name}  # noqa: PTH100
    if all(name.isascii() and re.match("[A-Za-z0-9]", name) for name in names):
        return None
    return f"routerd-{sha256(os.fsencode(folder.resolve())).hexdigest()[:8]}"


@contextmanager
def dismissing_routers() -> Iterator[None]:
    """In the lab's container: if the lab cannot begin, the routers need not wait for it."""
    try:
        yield
    except InputError:
        with suppress(OSError):
            (LAB_FOLDER / DISMISSAL_FILE).touch()
        raise


@contextmanager
def folder_for_owner(name: str, of: Path) -> Iterator[Path]:
    """In the lab's container: a new result folder, which is given to the owner of a file.

    The folders change hands at once, so that the owner can remove what a killed lab leaves.
    """
    owner, out = of.stat(), new_folder(name)

    def hand_over(*paths: Path) -> None:
        for path in paths:
            with suppress(OSError):  # some hosts map every file to the user by themselves
                os.lchown(path, owner.st_uid, owner.st_gid)

    (out / "logs").mkdir()
    if out.parent.stat().st_uid == 0:  # Docker has made it
        hand_over(out.parent)
    hand_over(out, out / "logs")
    try:
        yield out
    finally:
        hand_over(*out.rglob("*"))
