"""Surveys in the cache, so that a page can be set in another text without measuring it again."""

import base64
import hashlib
from collections.abc import Callable
from dataclasses import astuple
from pathlib import Path
from typing import Any

from tablegen.ocr.cache import ReadingCache
from tablegen.regeneration.measure.columns import ColumnType
from tablegen.regeneration.measure.glyphs import Lettering
from tablegen.regeneration.measure.leaders import Leader
from tablegen.regeneration.measure.remains import Cutting
from tablegen.regeneration.measure.strokes import Stroke
from tablegen.regeneration.measure.survey import FigurePlace, Spot, Survey
from tablegen.regeneration.measure.words import SetWord
from tablegen.typeset.faces import Face

__all__ = ["StoredSurveys"]


class StoredSurveys:
    def __init__(self) -> None:
        here = Path(__file__).parent
        package = here.parents[1]
        sources = [*here.glob("*.py"), *package.glob("ocr/**/*.py"), package / "typeset/faces.py"]
        self._cache = ReadingCache("survey", sources)

    def fetch(self, inputs: object, measure: Callable[[], Survey], *, afresh: bool) -> Survey:
        """Call `measure`, unless it was called before with the same inputs."""
        key = hashlib.sha256(repr(inputs).encode()).hexdigest()
        if not afresh and (stored := self._cache.get(key)):
            return _from_json(*stored)
        survey = measure()
        self._cache.put(key, _to_json(survey))
        return survey


def _to_json(survey: Survey) -> Any:
    columns = {spot[:2]: place.column for spot, place in survey.figures.items()}
    return (
        (survey.paper, survey.scan_px, survey.squeeze, survey.shift),
        [(key, astuple(column)) for key, column in columns.items()],
        [(spot, *place[1:-1], _packed(place.cutting)) for spot, place in survey.figures.items()],
        survey.words,
        list(map(astuple, survey.rules)),
        survey.leaders,
        list(map(_packed, survey.pictures)),
    )


def _from_json(
    page: Any, columns: Any, figures: Any, words: Any, rules: Any, leaders: Any, pictures: Any
) -> Survey:
    types = {key: ColumnType(_lettering(*own), *rest) for key, (own, *rest) in columns}
    survey = Survey(*page)
    for spot, baseline, layouts, is_bold, box, cutting in figures:
        own = _unpacked(*cutting) if cutting else None
        survey.figures[Spot(*spot)] = FigurePlace(
            types[spot[:2]], baseline, layouts, is_bold, box, own
        )
    survey.words = [SetWord(text, at, level, _lettering(*own)) for text, at, level, own in words]
    survey.rules = [Stroke(*rule) for rule in rules]
    survey.leaders = [Leader(*leader) for leader in leaders]
    survey.pictures = [_unpacked(*picture) for picture in pictures]
    return survey


def _lettering(face: Any, size: float, stretch: float) -> Lettering:
    return Lettering(Face(*face), size, stretch)


def _packed(cutting: Cutting | None) -> Any:
    return cutting and (cutting.box, base64.b64encode(cutting.png).decode())


def _unpacked(box: Any, png: str) -> Cutting:
    return Cutting(box, base64.b64decode(png))
