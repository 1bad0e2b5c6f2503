import re
import threading
from pathlib import Path

import polib
import pytest
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_file

from tablegen.errors import TablegenError
from tablegen.language import current_language, in_language, ngettext, parse_language

ROOT = Path(__file__).parent.parent
PLACEHOLDER = re.compile(r"%\(\w+\)[-.\d]*[a-z]|(?<![_^{])\{[A-Za-z_]\w*(?:[.:!\[][^{}]*)?\}")
MATH = re.compile(r"\$[^$]*\$")


@pytest.fixture(scope="module")
def marked():
    """The file of each string that is marked for translation, by its context and English."""
    sources = [
        ("python", path)
        for path in ROOT.glob("tablegen/**/*.py")
        if "tablegen.language" in path.read_text("utf-8")
    ]
    sources += [("jinja2", path) for path in ROOT.glob("templates/**/*.*")]
    found = {}
    for kind, path in sources:
        options = {"trimmed": "true", "silent": "false"}
        for _, message, _, context in extract_from_file(kind, path, DEFAULT_KEYWORDS, (), options):
            english = message if isinstance(message, str) else message[0]
            found[context, english] = path.relative_to(ROOT).as_posix()
    return found


@pytest.fixture(scope="module")
def entries():
    return [
        ((entry.msgctxt, entry.msgid), entry)
        for path in ROOT.glob("tablegen/locale/zh/*.po")
        for entry in polib.pofile(path.read_text("utf-8")).translated_entries()
    ]


def chinese(entry):
    return entry.msgstr or entry.msgstr_plural[0]


def test_every_marked_string_has_its_chinese(marked, entries):
    translated = dict(entries)
    assert [(path, *key) for key, path in marked.items() if key not in translated] == []


def test_every_translation_is_used(marked, entries):
    assert [key for key, _ in entries if key not in marked] == []


def test_the_catalogues_agree_with_each_other(entries):
    last = dict(entries)
    assert [key for key, entry in entries if chinese(entry) != chinese(last[key])] == []


def test_a_translation_keeps_the_placeholders(entries):
    def placeholders(text):
        return set(PLACEHOLDER.findall(MATH.sub("", text)))

    changed = [
        key
        for key, entry in entries
        if placeholders(chinese(entry)) != placeholders(entry.msgid_plural or entry.msgid)
    ]
    assert changed == []


def test_each_thread_has_its_own_language():
    both_inside, seen = threading.Barrier(2), {}

    def speak(language):
        with in_language(language):
            both_inside.wait()
            seen[language] = current_language()
            both_inside.wait()

    other = threading.Thread(target=speak, args=["en"])
    other.start()
    speak("zh")
    other.join()
    assert seen == {"en": "en", "zh": "zh"}
    assert current_language() == "en"


def test_english_has_its_plurals():
    assert [ngettext("cell", "cells", count) for count in (0, 1, 2)] == ["cells", "cell", "cells"]


def test_a_language_is_known_by_its_first_part():
    assert [parse_language(name) for name in ("ZH", "zh_CN", "en-GB")] == ["zh", "zh", "en"]
    with pytest.raises(TablegenError, match="choose from en, zh"):
        parse_language("fr")
