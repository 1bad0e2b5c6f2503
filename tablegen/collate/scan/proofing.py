"""One picture, from its file to its results."""

import threading
from concurrent.futures import Executor
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

from tablegen.collate.judge.compare import judge
from tablegen.collate.match.library import Library
from tablegen.collate.matches import Match
from tablegen.collate.results import Collation, Skipped
from tablegen.collate.scan.examining import examine
from tablegen.collate.scan.grouping import groupings
from tablegen.collate.scan.illustrating import illustrate
from tablegen.collate.scan.journal import Journal, Record
from tablegen.collate.scan.load import load_page
from tablegen.collate.scan.poses import BlindReading, posed, read_blind
from tablegen.collate.scan.sighting import find_pages, text_lines
from tablegen.collate.transcriptions import Rivals, better_edition

__all__ = ["Leaf", "Proofreader"]

SMALLEST_TYPE_PX = 8


class Leaf(NamedTuple):
    """One picture of a file, which may show two pages."""

    path: Path
    index_in_file: int
    source: str


class Proofreader:
    """Several threads may use one."""

    def __init__(
        self, library: Library, rivals: Rivals | None, cores: Executor, pictures: Path | None
    ) -> None:
        self._library, self._rivals, self._cores, self._pictures = library, rivals, cores, pictures
        self._journal = Journal(library)
        # Neither PDFium nor mpmath's working precision can be shared between threads.
        self._loading, self._computing = threading.Lock(), threading.Lock()

    def proofread(self, leaf: Leaf) -> Collation:
        with self._loading:
            grey = load_page(leaf.path, leaf.index_in_file)
        key, blind = self._journal.key(grey), None
        with self._computing:
            record = self._journal.get(key)
        if record is None:
            blind = read_blind(grey, self._cores.map)
            if blind is None:
                return Collation(skipped=[Skipped(leaf.source, "no lines of print were found")])
            record = self._read(blind)
            if not record.matches and _is_tabular(blind):
                return Collation(skipped=[Skipped(leaf.source, self._why_unknown(blind), True)])
            self._journal.put(key, record)
        if not record.matches:
            return Collation(skipped=[Skipped(leaf.source, "it is prose, or holds no table")])
        with self._computing:
            results = [judge(match, leaf.source) for match in record.matches]
        if self._pictures:
            picture = blind.picture if blind else posed(grey, record.pose)
            for result in results:
                illustrate(result, picture, self._pictures / f"{uuid4()}.jpg")
        return Collation(results)

    def _read(self, blind: BlindReading) -> Record:
        with self._computing:
            found = find_pages(blind.lines, blind.picture.shape[1], self._library)
        matches = [examine(blind.unruled, sighting, found) for sighting in found]
        for match in matches:
            if match.score < 0.8 * len(match.readings) and (advice := self._advice(blind, match)):
                match.warnings.append(advice)
        return Record(blind.pose, matches)

    def _advice(self, blind: BlindReading, known: Match | None = None) -> str:
        if not self._rivals:
            return ""
        lines = text_lines(next(groupings(blind.lines)))
        with self._computing:
            return better_edition(lines, self._library, self._rivals, known)

    def _why_unknown(self, blind: BlindReading) -> str:
        rows = [[w.text for w in line if w.is_figure] for line in next(groupings(blind.lines))]
        rows = [row for row in rows if len(row) > 1]
        advice = self._advice(blind)
        if not advice and blind.pose.type_px < SMALLEST_TYPE_PX:
            advice = f"its digits are only {blind.pose.type_px:.0f} px high, so try a finer scan"
        return (
            f"its {len(rows)} rows of figures, such as '{'  '.join(rows[len(rows) // 2])[:60]}', "
            "are no known page, and were not compared; "
            + (advice or "for a table of another book, give its values with --against GRID")
        )


def _is_tabular(blind: BlindReading) -> bool:
    lines = next(groupings(blind.lines))
    rows = [line for line in lines if sum(w.is_figure for w in line) >= max(2, 0.7 * len(line))]
    return len(rows) >= max(5, len(lines) / 2)
