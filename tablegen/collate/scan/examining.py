"""From a recognised page to a trusted or a doubted text for each of its cells."""

from collections.abc import Sequence

from tablegen.collate.matches import Match, Place, Reading
from tablegen.collate.scan.clean import Pixels
from tablegen.collate.scan.cutting import cut_cell
from tablegen.collate.scan.entries import Entry, column_entries, spelling
from tablegen.collate.scan.lattice import Slot, Spot
from tablegen.collate.scan.placing import find_slots
from tablegen.collate.scan.sighting import Sighting
from tablegen.collate.scan.verdicts import give_verdicts
from tablegen.collate.scan.words import Word
from tablegen.tabulation.tables import Panel

__all__ = ["examine"]


def examine(page: Pixels, sighting: Sighting, found: Sequence[Sighting]) -> Match:
    """Place every cell on the paper, and read it twice. `found` is all that the picture shows."""
    match = sighting.match
    taken = {word for other in found for word in other.paired.values()}
    entries: dict[Place, Entry] = {}
    slots: dict[Place, Slot] = {}
    for number, panel in enumerate(match.page.panels):
        paired = {(p.row, p.column): w for p, w in sighting.paired.items() if p.panel == number}
        taken -= set(paired.values())
        free = [word for word in sighting.words if word not in taken]
        placed = find_slots(_entries(panel, paired), paired, free)
        words = {spot: slot.word for spot, slot in placed.items() if slot.word}
        taken |= set(words.values())
        entries |= {Place(number, *spot): e for spot, e in _entries(panel, words).items()}
        slots |= {Place(number, *spot): slot for spot, slot in placed.items()}
    cuts = {place: cut_cell(page, slot, entries[place]) for place, slot in slots.items()}
    unplaced = {entries[place].digits for place in entries.keys() - slots.keys()}
    for place, cut in cuts.items():
        digits = spelling(cut.word) if cut.word else ""
        if len(digits) > 3 and digits in unplaced and not entries[place].is_spelt(digits):
            cuts[place] = cut._replace(doubt="it may belong to a cell that was not found")
    others = [word for word in sighting.words if word not in taken and word.is_figure]
    readings, warnings = give_verdicts(page, cuts, entries, others)
    for place, reading in readings.items():
        readings[place] = reading._replace(box=reading.box or slots[place].box)
    rows, columns = {(p.panel, p.row) for p in slots}, {(p.panel, p.column) for p in slots}
    for place in entries.keys() - slots.keys():
        if (place.panel, place.row) in rows and (place.panel, place.column) in columns:
            readings[place] = Reading("", "its place on the scan is not clear")
    if lacking := len(entries) - len(readings):
        warnings.append(f"{lacking} of the page’s {len(entries)} cells were not found on the scan")
    if 2 * (strange := sum(len(word.digits) > 5 for word in others)) > max(len(slots), 40):
        warnings.append(f"{strange} figures on the scan belong to no cell, and were not compared")
    return Match(match.book, match.page, readings, match.score, warnings)


def _entries(panel: Panel, words: dict[Spot, Word]) -> dict[Spot, Entry]:
    entries: dict[Spot, Entry] = {}
    for column, cells in enumerate(zip(*panel.cells, strict=True)):
        read = {row: spelling(word) for (row, c), word in words.items() if c == column}
        entries |= {(row, column): entry for row, entry in column_entries(cells, read).items()}
    return entries
