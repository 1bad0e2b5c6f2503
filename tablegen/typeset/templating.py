"""The Jinja environment."""

import functools
from pathlib import Path
from typing import Any

import jinja2

from tablegen.tabulation.markup import plain
from tablegen.typeset.formulas import set_formula
from tablegen.typeset.inline import markup_html
from tablegen.version import __version__

__all__ = ["render"]


@functools.cache
def _environment() -> jinja2.Environment:
    package = Path(__file__).parent.parent
    # A wheel has the templates inside the package, and a checkout has them beside it.
    folder = package / "templates"
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(folder if folder.is_dir() else package.parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters.update(
        markup=markup_html, plain=plain, formula=set_formula, kind=lambda o: type(o).__name__
    )
    environment.globals["version"] = __version__
    return environment


def render(name: str, /, **context: Any) -> str:
    """A template, filled in. Every value is escaped; the filter `markup` sets $…$."""
    return _environment().get_template(name).render(context)
