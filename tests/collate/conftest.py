import functools

import pytest

from tablegen.books import BOOK_NAMES, Edition, open_book
from tablegen.collate.match.library import Library
from tablegen.collate.read import read_sheets
from tablegen.collate.transcriptions import diff_sheets
from tests.collate.copies import SAMPLE


@functools.lru_cache(maxsize=1)
def _library(*books):
    return Library(books, (), dict.fromkeys(BOOK_NAMES, repr(Edition())))


def _current_library():
    """Other tests open so many editions that `open_book` forgets these, and makes them anew."""
    return _library(*map(open_book, BOOK_NAMES))


@pytest.fixture
def library():
    return _current_library()


@pytest.fixture(scope="session")
def diff(tmp_path_factory):
    """Compare text or bytes with every built-in book."""
    path = tmp_path_factory.mktemp("copies") / "copy"

    def compare(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return diff_sheets(read_sheets(path), _current_library(), lambda sheet: "no advice")

    return compare


@pytest.fixture(scope="session")
def sample_findings(diff):
    (page,) = diff(SAMPLE).pages
    return [(f.row, f.column, f.printed, f.kind) for f in page.findings]
