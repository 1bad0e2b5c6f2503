"""The Jinja environment."""

import functools
from pathlib import Path
from typing import Any

import jinja2

from tablegen import language
from tablegen.files import harmless
from tablegen.tabulation.markup import plain
from tablegen.typeset.chinese import is_chinese, text_html
from tablegen.typeset.faces import faces_of, family_names
from tablegen.typeset.formulas import set_formula
from tablegen.typeset.inline import markup_html
from tablegen.typeset.listing_points import room_after
from tablegen.typeset.mathml import mathml
from tablegen.version import __version__

__all__ = ["environment", "render"]


@functools.cache
def environment() -> jinja2.Environment:
    """`_`, `ngettext`, `pgettext` and `{% trans %}` translate into the current language."""
    package = Path(__file__).parent.parent
    # A wheel has the templates inside the package, and a checkout has them beside it.
    folder = package / "templates"
    jinja = jinja2.Environment(
        loader=jinja2.FileSystemLoader(folder if folder.is_dir() else package.parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        extensions=["jinja2.ext.i18n"],
    )
    jinja.policies["ext.i18n.trimmed"] = True
    jinja.install_gettext_callables(  # type: ignore[attr-defined]
        language._, language.ngettext, newstyle=True, pgettext=language.pgettext
    )
    jinja.filters.update(
        markup=markup_html,
        text=text_html,
        plain=plain,
        formula=set_formula,
        mathml=mathml,
        typeface_names=lambda book: family_names(faces_of(book)),
        room_after=room_after,
        kind=lambda o: type(o).__name__,
    )
    jinja.tests["chinese"] = is_chinese
    jinja.globals.update(
        version=__version__,
        current_language=language.current_language,
        language_tag=language.language_tag,
    )
    return jinja


def render(name: str, /, **context: Any) -> str:
    """A template, filled in. Every value is escaped; the filter `markup` sets $…$.

    The filter `text` does the same for prose, and spaces it if it is Chinese. Control
    characters are written out.
    """
    return harmless(environment().get_template(name).render(context))
