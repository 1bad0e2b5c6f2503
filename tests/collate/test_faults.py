"""Nothing wrong passes: each planted fault is reported at its place, and nothing else is."""

import random
import re
from dataclasses import replace

import pytest

from tablegen.books import BOOK_NAMES, open_book
from tablegen.collate.matches import HEAD, LEFT, Place
from tablegen.tabulation.cells import PLAIN
from tablegen.typeset.text import page_text
from tests.collate.copies import KINDS, Copy


def pages_of_every_kind(name, chance):
    kinds = {}
    for page in open_book(name).pages:
        tables = tuple(re.sub(r"_\d+$", "", panel.table.name) for panel in page.panels)
        kinds.setdefault(tuple(dict.fromkeys(tables)), []).append(page)
    return [chance.choice(pages) for tables, pages in kinds.items() if tables]


def other_digit(text, chance):
    at = chance.choice([at for at, character in enumerate(text) if character in "0123456789"])
    return text[:at] + chance.choice([d for d in "12345" if d != text[at]]) + text[at + 1 :]


def two(count, chance):
    """Neighbours, as often as not."""
    first = chance.randrange(count - 1)
    return first, chance.choice([first + 1, chance.randrange(first + 1, count)])


def misprints(copy, panel, chance):
    for kind in KINDS:
        copy.plant(kind)


def cells_exchanged(copy, panel, chance):
    row = chance.randrange(len(copy.cells[panel]))
    columns_exchanged(copy, panel, chance, [row])


def columns_exchanged(copy, panel, chance, rows=None):
    cells = copy.cells[panel]
    if len(cells[0]) > 1:
        a, b = two(len(cells[0]), chance)
        for row in rows or range(len(cells)):
            copy.exchange(Place(panel, row, a), Place(panel, row, b))


def rows_exchanged(copy, panel, chance):
    if len(copy.cells[panel]) > 1:
        a, b = two(len(copy.cells[panel]), chance)
        for column in range(len(copy.cells[panel][0])):
            copy.exchange(Place(panel, a, column), Place(panel, b, column))


def wrong_label(copy, panel, chance):
    row = chance.randrange(len(copy.labels[panel]))
    copy.labels[panel][row] = other_digit(copy.labels[panel][row], chance)
    copy.misnamed.add(Place(panel, row, LEFT))


def wrong_head(copy, panel, chance):
    heads = copy.heads[panel]
    numbered = [n for n, head in enumerate(heads) if re.match(r"[^\s(]*\d", head)]
    if numbered and len(heads) > 2:
        column = chance.choice(numbered)
        first, space, rest = heads[column].partition(" ")
        heads[column] = other_digit(first, chance) + space + rest
        copy.misnamed.add(Place(panel, HEAD, column))


def truncated(copy, panel, chance):
    for place in copy.places():
        cell = copy.cell(place)
        copy.print_instead(place, cell._replace(units=int(cell.unrounded * 10**cell.decimals)))


def most_last_digits(copy, panel, chance):
    for place in copy.places():
        cell = copy.cell(place)
        if cell.units and chance.random() < 0.55:
            copy.print_instead(place, cell._replace(units=cell.units + chance.choice([-1, 1])))


FAULTS = [
    misprints,
    cells_exchanged,
    columns_exchanged,
    rows_exchanged,
    wrong_label,
    wrong_head,
    truncated,
    most_last_digits,
]


def faulty_copies(name, fault, seed):
    chance = random.Random(f"{name} {fault.__name__} {seed}")
    for page in pages_of_every_kind(name, chance):
        copy = Copy(page, chance)
        fault(copy, chance.randrange(len(page.panels)), chance)
        yield copy


def what_is_amiss(copy, result):
    """Nothing, if the result is what was planted."""
    if [page.match.page for page in result.pages] != [copy.page]:
        return {"pages": [page.title for page in result.pages]}
    (page,) = result.pages
    amiss = {
        "cells": {remark.place for remark in page.findings + page.review} ^ set(copy.planted),
        "labels": {
            remark.place._replace(column=max(remark.place.column, LEFT)) for remark in page.labels
        }
        ^ copy.misnamed,
        "missing": [remark.place for remark in page.missing],
        "unplaced": [reading.text for reading in page.match.unplaced],
        "skipped": result.skipped,
        "status": result.status != bool(copy.planted or copy.misnamed),
    }
    return {kind: found for kind, found in amiss.items() if found}


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("name", BOOK_NAMES)
def test_a_fault_in_a_page_of_every_kind(name, fault, diff):
    for copy in faulty_copies(name, fault, 0):
        assert what_is_amiss(copy, diff(copy.text())) == {}, copy.page.folio


@pytest.mark.parametrize(
    ("name", "fault", "seed", "folio"),
    [
        ("gk1975", rows_exchanged, 1, "12"),  # rows with the same minutes
        ("gk1959", truncated, 1, "65"),  # a column that then equals the facing page's
        ("gk1959", truncated, 2, "94"),  # a row that then equals another
        ("gk1959", misprints, 4, "112"),  # a last row that fits the panel above
        ("gk1959", wrong_head, 1, "57"),  # in a critical table
        ("gk1975", wrong_head, 113, "268"),  # over figures that the other book has too
        ("zone-change", wrong_head, 1, "4"),  # of several words
        ("zone-change", columns_exchanged, 1, "51"),  # heads that begin alike
        ("zone-change", columns_exchanged, 4, "38"),  # under a negative argument
        ("zone-change", columns_exchanged, 21, "37"),  # 1.0 for 0.1 is no other unit
        ("gk1959", misprints, 205, "111"),  # nor is 10 for 1, three times in five rows
        ("zone-change", columns_exchanged, 203, "39"),  # minus signs in the wrong rows
        ("interpolation", columns_exchanged, 308, "19"),  # two of three still tell their rows
        ("interpolation", columns_exchanged, 411, "12"),  # and leave the folio out of them
        ("gk1975", columns_exchanged, 420, "256"),  # under heads that are words
        ("zone-change", rows_exchanged, 403, "52"),  # a short table does not then run backwards
        ("zone-change", misprints, 21, "26"),  # a last row under the next table's heads
        ("zone-change", truncated, 6, "34"),  # short figures that resemble the next pages'
    ],
)
def test_a_fault_that_fits_elsewhere(name, fault, seed, folio, diff):
    (copy,) = (copy for copy in faulty_copies(name, fault, seed) if copy.page.folio == folio)
    assert what_is_amiss(copy, diff(copy.text())) == {}


@pytest.mark.parametrize(("number", "head"), [(2, "0°30′0″"), (4, "0°30′0″"), (5, "0°45′0″")])
def test_a_wrong_head_over_figures_that_the_next_page_shares(number, head, diff):
    text = page_text(open_book("gk1975").page(number))
    (page,) = diff(text.replace(head, "0°35′0″")).pages
    assert (page.match.page.number, page.agree, len(page.labels)) == (number, 245, 1)


def test_a_head_in_pieces_keeps_its_column_from_the_next_page(diff):
    """The two columns at the join are nearly alike, and a misprint makes the second fit worse."""
    left, right = (open_book("gk1959").page(number).panels[0] for number in (80, 81))
    heads = [column.label for column in (*left.columns[5:], *right.columns[:6])]
    rows = [
        [row.label, *(cell.printed for cell in (*one[5:], *other[:6]))]
        for row, one, other in zip(left.rows, left.cells, right.cells, strict=True)
    ]
    heads[4], rows[28][6] = "2°27′ 1 3″", "9"
    (page,) = diff("".join("\t".join(line) + "\n" for line in [["B", *heads], *rows])).shown
    assert [(finding.row, finding.column) for finding in page.findings] == [("28°", "2°27′58″")]
    assert not page.labels


# Tables that run over several pages, both down and across.
SPREAD_OUT = [
    ("gk1959", ["coefficients"]),
    ("gk1959", ["delta_y"]),
    ("gk1959", ["delta_l"]),
    ("gk1975", ["x"]),
    ("gk1975", ["y"]),
    ("gk1975", ["convergence"]),
    ("gk1975", ["frames_10000"]),
    ("interpolation", ["bessel"]),
    ("zone-change", ["conversion"]),
]


def resetting(cells, chance):
    """A column's head ending and its texts, in a notation that another printer might choose."""
    first = cells[0]
    long = all(abs(cell.units) > 99_999 for cell in cells)
    styles = ["ours", "ours"]
    if not first.notation.sexagesimal:
        styles += ["unit", "comma"] * all(abs(cell.units) > 99 for cell in cells)
        styles += ["short"] * (long and abs(cells[0].units - cells[1].units) < 30_000)
        styles += ["head"] * 3 * all(cell.units < 0 for cell in cells)
    style = chance.choice(styles)
    decimals = chance.randrange(9) if style == "unit" else first.decimals

    def write(row, cell):
        if style == "unit":
            return PLAIN.write(cell.units, decimals)
        if style == "comma":
            return replace(PLAIN, point=",").write(cell.units, decimals)
        is_repeated = row % 5 and abs(cell.units) // 10**5 == abs(cells[row - 1].units) // 10**5
        if style == "short" and is_repeated and decimals >= 5:
            return str(abs(cell.units))[-5:]
        return cell.printed.lstrip("−") if style == "head" else cell.printed

    return " −" * (style == "head"), write


def foreign_page(seed):
    """Its text, how many cells it has, and the rows and columns of its misprints."""
    chance = random.Random(seed)
    name, (table,) = SPREAD_OUT[seed % len(SPREAD_OUT)]
    homes = {}
    for _, panel in open_book(name).panels(table):
        homes |= {(row.label, c.label): (c, row) for row in panel.rows for c in panel.columns}
    rows, columns = (list(dict.fromkeys(key[axis] for key in homes)) for axis in (0, 1))
    height, width = min(chance.randint(20, 70), len(rows)), min(chance.randint(3, 9), len(columns))
    top, left = chance.randint(0, len(rows) - height), chance.randint(0, len(columns) - width)
    rows, columns = rows[top : top + height], columns[left : left + width]
    wrong = {(chance.choice(rows), column) for column in chance.sample(columns, 3)}
    heads, texts = [], []
    for label in columns:
        cells = [column.cell(row.value) for column, row in (homes[row, label] for row in rows)]
        ending, write = resetting(cells, chance)
        heads.append(label.partition(" of ")[0] + ending)
        printed = [
            cell._replace(
                units=cell.units + (7 if cell.units >= 0 else -7) * ((row, label) in wrong)
            )
            for row, cell in zip(rows, cells, strict=True)
        ]
        texts.append([write(*pair) for pair in enumerate(printed)])
    lines = [["", *heads], *zip(rows, *texts, strict=True)]
    separator = chance.choice(["\t", "    "])
    return "".join(separator.join(line) + "\n" for line in lines), height * width, wrong


def what_is_amiss_abroad(size, wrong, result):
    if len(result.shown) != 1:
        return {"pages": [page.title for page in result.shown]}
    (page,) = result.shown
    amiss = {
        "findings": {(finding.row, finding.column) for finding in page.findings} ^ wrong,
        "agree": sum(page.agree for page in result.pages) + len(wrong) - size,
        "shown": page.agree + len(wrong) - size,
        "others": [*page.review, *page.labels, *page.match.unplaced, *result.skipped][:2],
        "missing": len(result.pages) > 1 and page.missing[:2],
    }
    return {kind: found for kind, found in amiss.items() if found}


@pytest.mark.parametrize("seed", [*range(36), 77, 82, 203, 221, 268, 274])
def test_a_page_in_a_foreign_layout(seed, diff):
    text, size, wrong = foreign_page(seed)
    assert what_is_amiss_abroad(size, wrong, diff(text)) == {}
