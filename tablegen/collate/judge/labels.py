"""Proofreads the row labels and the column heads."""

from collections.abc import Iterator

from tablegen.collate.labels import bare, head_names, row_names
from tablegen.collate.matches import HEAD, RIGHT, Match, Place, Reading
from tablegen.collate.results import Remark
from tablegen.tabulation.figures import parse_figure
from tablegen.tabulation.markup import plain
from tablegen.tabulation.tables import Panel

__all__ = ["wrong_labels"]


def wrong_labels(match: Match) -> Iterator[Remark]:
    """Yield a remark for each wrong label and head. One that its reader doubted is never wrong."""
    for number, panel in enumerate(match.page.panels):
        own = {
            place: reading
            for place, reading in sorted(match.labels.items())
            if place.panel == number and not (reading.doubt or reading.is_shared)
        }
        if own:
            yield from _wrong_heads(match, panel, {p: r for p, r in own.items() if p.row == HEAD})
            yield from _wrong_rows(panel, {p: r for p, r in own.items() if p.row != HEAD})


def _wrong_rows(panel: Panel, readings: dict[Place, Reading]) -> Iterator[Remark]:
    sides = {False: panel.rows, True: panel.complements or panel.rows}
    names = {False: row_names(panel.rows)}
    names[True] = row_names(panel.complements) if panel.complements else names[False]
    signs = {
        place: bool((figure := parse_figure(reading.text)) and figure.negative)
        for place, reading in readings.items()
        if sides[place.column == RIGHT][place.row].label.startswith(("-", "−"))
    }
    # Where most have no minus, the head has it.
    keeps_signs = 2 * sum(signs.values()) >= len(signs)
    for place, reading in readings.items():
        is_right = place.column == RIGHT
        lost_sign = keeps_signs and not signs.get(place, True)
        if lost_sign or place.row not in names[is_right].named(reading.text):
            label = sides[is_right][place.row].label
            yield _remark(panel, place, reading, panel.rows[place.row].label, "", label)


def _wrong_heads(match: Match, panel: Panel, readings: dict[Place, Reading]) -> Iterator[Remark]:
    names = head_names(panel.columns)
    for place, reading in readings.items():
        column, named = panel.columns[place.column], names.named(reading.text)
        head = plain(column.head).split("\n")[0]
        own, printed = parse_figure(head), parse_figure(reading.text)
        if own and not own.flaw:
            is_wrong = place.column not in named and bool(printed)
        else:
            # The original may word a head otherwise, but a4 for a1 is a misprint.
            is_shortened = bare(plain(column.head).replace("\n", "")).startswith(bare(reading.text))
            is_wrong = not (place.column in named or is_shortened) and (
                bool(named)
                or any(_is_one_character_off(reading.text, right) for right in (column.label, head))
            )
        if is_wrong:
            yield _remark(panel, place, reading, "", match.column_name(place), column.label)


def _is_one_character_off(printed: str, right: str) -> bool:
    """Whether a head differs from ours in one character, of its first word or of all of them."""
    words, wanted = printed.casefold().split(), right.casefold().split()
    pairs = ((bare("".join(words[:n])), bare("".join(wanted[:n]))) for n in (1, len(wanted)))
    return any(len(a) == len(b) > 1 and sum(map(str.__ne__, a, b)) == 1 for a, b in pairs)


def _remark(
    panel: Panel, place: Place, reading: Reading, row: str, column: str, right: str
) -> Remark:
    return Remark(
        place,
        panel.table.name,
        row,
        column,
        right.replace("−", "-"),
        printed=_tidied(reading.text),
        kind="head" if place.row == HEAD else "label",
        reading=reading,
    )


def _tidied(text: str) -> str:
    """Write a label as a finding gives it: 14° 0' as 14°00′."""
    figure = parse_figure(text)
    if not figure or figure.flaw or figure.decimals or figure.marks in ("", "?", ";"):
        return text.replace("−", "-")
    first, *later = figure.places
    places = zip([str(first), *(f"{place:02}" for place in later)], figure.marks, strict=True)
    return ("-" if figure.negative else "") + "".join(place + mark for place, mark in places)
