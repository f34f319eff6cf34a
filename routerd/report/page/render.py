"""Fills a template. Whatever goes into one is escaped, except our own styles and scripts."""

from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from msgspec import json

from routerd.text import printable
from routerd.version import VERSION

_PACKAGE = "routerd.report.page"


def render(template: str, **context: object) -> str:
    """The whole page."""
    environment = Environment(
        loader=PackageLoader(_PACKAGE, "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    environment.filters["script_json"] = _script_json
    environment.globals.update(asset=_asset, version=VERSION)
    return environment.get_template(template).render(context)


def _shown(value: object) -> object:
    return printable(value) if type(value) is str else value


def _asset(name: str) -> Markup:
    return Markup(files(_PACKAGE).joinpath("assets", name).read_text(encoding="utf-8"))


def _script_json(value: object) -> Markup:
    """Without a `<`, nothing can end the script element that holds it."""
    return Markup(json.encode(value).decode().replace("<", "\\u003c"))
