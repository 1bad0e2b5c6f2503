"""Says which of a new page's phrases make each cell of its tables, for the HTML."""

from collections.abc import Iterator, Mapping

from tablegen.collate.matches import Reading
from tablegen.collate.printed.model import PrintedHead, PrintedPage, PrintedTable
from tablegen.language import _
from tablegen.ocr.words import TYPE_PX
from tablegen.regeneration.measure.canvas import grown
from tablegen.regeneration.measure.survey import Spot
from tablegen.regeneration.results import EditedEntry
from tablegen.regeneration.setting import SetPage
from tablegen.typeset.ink import Phrase
from tablegen.typeset.placed import PlacedCell, PlacedTable

__all__ = ["placed_tables"]


def placed_tables(
    page: PrintedPage, entries: Mapping[Spot, EditedEntry], set_page: SetPage
) -> list[PlacedTable]:
    free = list(set_page.words)

    def words_of(reading: Reading) -> list[Phrase]:
        """Take the words whose middles lie in the reading's box."""
        left, top, right, bottom = grown(reading.box or (0, 0, 0, 0), TYPE_PX / 4, TYPE_PX / 4)
        own = [
            (box, phrase)
            for box, phrase in free
            if left < (box[0] + box[2]) / 2 < right and top < (box[1] + box[3]) / 2 < bottom
        ]
        free[:] = [word for word in free if word not in own]
        return [phrase for _box, phrase in own]

    def cell(spot: Spot) -> PlacedCell:
        column = page.tables[spot.table].columns[spot.column]
        if spot in set_page.figures:
            return _figure_cell(entries[spot], [set_page.figures[spot]], column.is_labels)
        if spot in entries:
            return _figure_cell(entries[spot], [], column.is_labels)
        entry = column.entries.get(spot.row)
        return PlacedCell(words_of(entry.reading) if entry else [], column.is_labels)

    tables = []
    for index, table in enumerate(page.tables):
        head = [
            [PlacedCell(words_of(head.reading), True, len(head.columns)) for head in tier]
            for tier in _tiers(table)
        ]
        columns = range(len(table.columns))
        body = [[cell(Spot(index, c, row)) for c in columns] for row in range(table.row_count)]
        tables.append(PlacedTable(head, body))
    return tables


def _figure_cell(entry: EditedEntry, phrases: list[Phrase], is_label: bool) -> PlacedCell:
    if entry.status == "in doubt":
        # diff takes a question mark for a transcriber's doubt.
        unseen = "?" if phrases else f"{entry.printed}?"
        note = _("In doubt: {reason}").format(reason=entry.doubt)
        return PlacedCell(phrases, is_label, unseen=unseen, note=note)
    if entry.status == "as printed":
        return PlacedCell(phrases, is_label)
    note = _("The original prints {figure}").format(figure=entry.printed)
    return PlacedCell(phrases, is_label, note=note)


def _tiers(table: PrintedTable) -> Iterator[list[PrintedHead]]:
    """Yield the heads in rows. Each takes the lowest row above the heads that stand under it."""
    heights = [0] * len(table.columns)
    tiers: dict[int, list[PrintedHead]] = {}
    for head in (head for head in reversed(table.heads) if head.columns):
        height = max(heights[column] for column in head.columns)
        tiers.setdefault(height, []).append(head)
        heights[head.columns.start : head.columns.stop] = [height + 1] * len(head.columns)
    for height in sorted(tiers, reverse=True):
        covered = {column for head in tiers[height] for column in head.columns}
        blanks = [
            PrintedHead(Reading(""), range(column, column + 1))
            for column in range(len(table.columns))
            if column not in covered
        ]
        yield sorted(tiers[height] + blanks, key=lambda head: head.columns.start)
