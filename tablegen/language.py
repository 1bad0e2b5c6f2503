"""The language of what is being written, and its short strings, from the catalogues in locale/.

The catalogues are gettext's .po files, read as they stand: there is nothing to compile.
"""

import functools
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from tablegen.errors import unknown

__all__ = [
    "LANGUAGES",
    "N_",
    "_",
    "current_language",
    "in_language",
    "language_tag",
    "ngettext",
    "parse_language",
    "pgettext",
    "sentences",
]

LANGUAGES = {"en": "en", "zh": "zh-Hans"}
"""Each with its tag for HTML and PDF."""

_current = ContextVar("language", default="en")


def parse_language(text: str) -> str:
    """The language's name in LANGUAGES. A region or script after it, as in zh-CN, is dropped."""
    language = text.strip().lower().replace("_", "-").partition("-")[0]
    if language not in LANGUAGES:
        raise unknown("language", text, LANGUAGES)
    return language


def current_language() -> str:
    return _current.get()


def language_tag() -> str:
    """The current language, for a `lang` attribute."""
    return LANGUAGES[_current.get()]


@contextmanager
def in_language(language: str) -> Iterator[None]:
    """Translate into this language, in this thread alone. A new thread starts in English."""
    token = _current.set(parse_language(language))
    try:
        yield
    finally:
        _current.reset(token)


@functools.cache
def _translations(language: str) -> dict[tuple[str | None, str], str]:
    """All of a language's catalogues as one, by context and English text."""
    if language == "en":
        return {}
    import polib

    return {
        (entry.msgctxt, entry.msgid): entry.msgstr or entry.msgstr_plural[0]
        for path in sorted((Path(__file__).parent / "locale" / language).glob("*.po"))
        for entry in polib.pofile(path.read_text("utf-8")).translated_entries()
    }


def _(message: str) -> str:
    """The message in the current language."""
    return _translations(_current.get()).get((None, message), message)


def pgettext(context: str, message: str) -> str:
    """For English words that have more than one translation."""
    return _translations(_current.get()).get((context, message), message)


def ngettext(singular: str, plural: str, count: int) -> str:
    """The message that suits the count. Chinese has one form for every count."""
    return _translations(_current.get()).get((None, singular), singular if count == 1 else plural)


def sentences(parts: Iterable[str]) -> str:
    """Run together. A Chinese full stop needs no space after it."""
    return " ".join(parts).replace("。 ", "。")


def N_(message: str) -> str:
    """Mark a constant for the catalogues; `_` translates it where it is used."""
    return message
