"""A book's prose, from templates/books/BOOK/SECTION.LANGUAGE.md. The README there has the markup.

The figures, listings and drawings of a section come from the function of the same name in the
book's module `explanation`. Neither that nor any template is loaded until a page is read.
"""

import functools
import importlib
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from string import Template
from typing import TYPE_CHECKING, Any

from tablegen.books.edition import Edition
from tablegen.errors import TablegenError
from tablegen.language import current_language
from tablegen.prose import Block, Figure, Formula, Heading, Listing, Paragraph, SideBySide
from tablegen.tabulation.lazy import Lazy

if TYPE_CHECKING:
    import jinja2

__all__ = ["Manuscript", "book_formula", "gloss", "unwrapped"]

Values = Mapping[str, Any]

_PLACED = "\N{OBJECT REPLACEMENT CHARACTER}"
_NO_BREAK = "\N{NO-BREAK SPACE}"
# No line ends within 1:25 000 or an equation, before a unit, or between 图 and its number.
_UNBROKEN = re.compile(
    r"(?<=\d) (?=\d{2,3}\b|[ckm]?m\b)| (?=[=−+×÷] )|(?<= [=−+×÷]) |(?<=sin|cos|tan|log) (?=\$)"
    r"|(?:(?<=[图圖表])|(?<=Fig\.)|(?<=Table)|(?<=page)) ?(?=[\dIV])"
)


def gloss(english: str) -> str:
    """What stands beside a Chinese title: nothing, for a reader of Chinese."""
    return english if current_language() == "en" else ""


def unwrapped(text: str) -> str:
    """The lines of a paragraph as one. Chinese has no spaces between its words."""
    return ("" if current_language() == "zh" else " ").join(map(str.strip, text.splitlines()))


class Manuscript:
    def __init__(self, book: str, edition: Edition, original_latitudes: tuple[int, int]) -> None:
        self.book, self.edition = book, edition
        self.companion = edition.is_companion(original_latitudes)
        self._original_latitudes = original_latitudes

    def pages(
        self, section: str, count: int, values: Callable[[], Values] | None = None
    ) -> list[Sequence[Block]]:
        """The blocks of each of its pages. `values` takes the place of the book's function."""

        def written() -> list[list[Block]]:
            pages = self._write(section, values() if values else self._values(section))
            if len(pages) != count:
                raise TablegenError(
                    f"{self._template(section)} has {len(pages)} pages, and needs {count}"
                )
            return pages

        pages = Lazy(written)
        return [Lazy(functools.partial(pages.__getitem__, index)) for index in range(count)]

    def paragraphs(self, section: str) -> Sequence[str]:
        """Of a section that is text alone."""
        (page,) = self.pages(section, 1, dict)
        return Lazy(lambda: (block.text for block in page if isinstance(block, Paragraph)))

    def _template(self, section: str) -> str:
        return f"books/{self.book}/{section}.{self.edition.language}.md"

    def _values(self, section: str) -> Values:
        module = f"{__package__}.{self.book.replace('-', '_')}.explanation"
        values: Values = getattr(importlib.import_module(module), section)(self.edition)
        return values

    def _write(self, section: str, values: Values) -> list[list[Block]]:
        placed: list[Block] = []
        south, north = self.edition.latitudes or self._original_latitudes
        template = _environment().get_template(self._template(section))
        text = template.render(
            values,
            placed=placed,
            edition=self.edition,
            companion=self.companion,
            standing=self.edition.standing(self._original_latitudes),
            south=south,
            north=north,
            formula=functools.partial(book_formula, self.book),
        )
        return [list(_blocks(page, placed)) for page in re.split(r"(?m)^---$", text)]


@functools.cache
def _environment() -> "jinja2.Environment":
    import jinja2

    from tablegen.typeset.templating import environment

    @jinja2.pass_context
    def place(context: Any, value: Any) -> Any:
        """A block cannot be written as text, so its number is, as a paragraph of its own."""
        if not isinstance(value, Block):
            return value
        context["placed"].append(value)
        return f"\n\n{_PLACED}{len(context['placed']) - 1}\n\n"

    prose = environment().overlay(autoescape=False, finalize=place)
    prose.globals = {
        **prose.globals,
        "figure": lambda drawing, caption: Figure(drawing.svg(), caption),
        "captioned": lambda listing, caption: replace(listing, caption=caption),
        "beside": lambda *blocks: SideBySide(blocks),
    }
    return prose


@functools.cache
def _formulas(book: str) -> dict[str, Any]:
    import tomllib

    jinja = _environment()
    assert jinja.loader
    return tomllib.loads(jinja.loader.get_source(jinja, f"books/{book}/formulas.toml")[0])


def book_formula(book: str, name: str, number: str | None = None, **figures: str) -> Formula:
    """From the book's formulas.toml. A name that is no word is the formula's number."""
    lines = Template(_formulas(book)[name]).substitute(figures).strip().splitlines()
    if number is None:
        number = "" if re.match(r"[a-z]{2}", name) else name
    return Formula(lines, number)


def _blocks(page: str, placed: Sequence[Block]) -> Iterator[Block]:
    for text in filter(None, map(str.strip, re.split(r"\n\s*\n", page))):
        lines = text.splitlines()
        if text.startswith(_PLACED):
            yield placed[int(text[1:])]
        elif marks := re.match(r"(#+) ", text):
            title = "\n".join(line.removeprefix(marks[0]) for line in lines)
            yield Heading(title.replace("  ", "\N{EM SPACE}"), len(marks[1]))
        elif lines[-1].startswith("| "):
            yield _listing(lines)
        else:
            yield _paragraph(text)


def _paragraph(lines: str) -> Paragraph:
    text = _UNBROKEN.sub(_NO_BREAK, unwrapped(lines.removeprefix("> ")))
    text = re.sub(r"\$[^$]*\$", lambda math: math[0].replace(" ", _NO_BREAK), text)
    # After a step's number, a space that justification does not stretch.
    text = re.sub(r"^(\d+\.) ", "\\1\N{EN SPACE}", text)
    return Paragraph(text, small=lines.startswith("> "))


def _listing(lines: Sequence[str]) -> Listing:
    caption = "" if lines[0].startswith("|") else lines[0]
    head, rule, *rows = (
        [cell.strip() for cell in line.split("|")[1:-1]] for line in lines if line.startswith("|")
    )
    align = "".join({":-:": "c", "--:": "r", "-.-": "d"}.get(cell, "l") for cell in rule)
    return Listing(head if any(head) else [], rows, align, caption)
