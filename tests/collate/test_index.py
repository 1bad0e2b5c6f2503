import pytest

from tablegen.books import open_book
from tablegen.collate.match import index
from tablegen.collate.match.library import Library
from tablegen.tabulation.figures import parse_figure


def holders():
    """Of Bessel's B2 at n = 0.123, which is −0.123 × 0.877 / 4, and at 0.124."""
    library = Library([open_book("interpolation")], (), {"interpolation": "any"})
    figures = [parse_figure("26968"), parse_figure("27156")]
    return [library.page_of(n)[1].folio for n in library.nominate([figures], False, False)]


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert "3" in holders()
    (path,) = (tmp_path / "tablegen").iterdir()
    return path


def test_a_sound_cache_is_used(cache, monkeypatch):
    monkeypatch.delattr(index.Index, "of")
    assert "3" in holders()


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:-12], lambda data: data[:-9] + b"\1" + data[-8:]],
)
def test_a_damaged_cache_is_rebuilt(cache, damage):
    sound = cache.read_bytes()
    cache.write_bytes(damage(sound))
    assert "3" in holders()
    assert cache.read_bytes() == sound


def test_a_cache_made_by_other_code_is_rebuilt(cache, monkeypatch):
    stale = cache.read_bytes()
    monkeypatch.setattr(index, "code_digest", lambda: b"a later version")
    assert "3" in holders()
    assert cache.read_bytes() != stale


def test_no_cache_can_be_written(cache, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache))
    assert "3" in holders()
