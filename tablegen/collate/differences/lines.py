"""Rows of text as lines of figures. The hard case is a space that may group digits or part them."""

import re
from collections.abc import Callable, Iterable, Sequence
from statistics import median_low
from typing import NamedTuple

from tablegen.collate.figures import Figure, normalise, parse_figure
from tablegen.reading import Document, Row

__all__ = ["Field", "Line", "Token", "document_lines", "fields_line", "loose_figures"]

_WORD = Figure("", -1, "", flaw="it is not a figure")
_THIN_SPACE = re.compile(r"(?<=\d)[\xa0\u2000-\u200a\u202f\u205f](?=\d)")
_ATOM = re.compile(
    r"""(?:(?<!\S)- (?=\d))?\S+?° ?\d\d? ?'(?: ?\d\d?(?:\.\d+)? ?"\d*)?(?!\S)"""
    r"""|\S+' \d\d?"(?!\S)|\S+"""
)
_DIGIT = "[0-9OolISB?]"
_HEAD = re.compile(rf"[-+]?{_DIGIT}{{1,3}}")
_GROUP = re.compile(rf"{_DIGIT}{{3}}(?:[.,]{_DIGIT}*)?")
_ONE_FIGURE = re.compile(
    r"[-+]?\w{1,3}(?: \w{3})*(?: ?[.,] ?(?:\w{2,5} )*\w+|(?<= \w{3}) ?\w\w?)?\??"
)
_WIDEST = 200


class Field(NamedTuple):
    """A cell of a line, as a reader of scans gives it."""

    text: str
    origin: object = None
    """The reader's own, handed back with the cell that this field turns out to be."""
    doubt: str = ""


class Token(NamedTuple):
    figure: Figure
    text: str
    position: int
    """Its place in the line, counting empty cells."""
    origin: object = None
    doubt: str = ""
    is_label: bool = False
    """Some panel has taken it for a row's label, so no other may take it for an entry."""


class Line(NamedTuple):
    number: int
    tokens: tuple[Token, ...]
    """None at all in a line of prose."""
    width: int
    text: str


def fields_line(number: int, fields: Iterable[Field]) -> Line:
    """Each field is one figure, one word or empty."""
    fields = list(fields)
    tokens, words = [], 0
    for position, (text, origin, doubt) in enumerate(fields[:_WIDEST]):
        figure = parse_figure(text)
        if figure is None and text.strip(" -–—−._…·"):
            figure = _WORD
        if figure:
            tokens.append(Token(figure, text, position, origin, doubt))
            words += bool(figure.flaw) and len(figure.digits) < 4
    if 2 * words > len(tokens) or (words and any(token.text == "=" for token in tokens)):
        tokens = []
    return Line(number, tuple(tokens), len(fields), "  ".join(f.text for f in fields).strip())


def document_lines(document: Document, known: Callable[[str], bool] | None = None) -> list[Line]:
    """`known` says whether a key is some table's entry, which settles doubtful spaces."""
    choices = [
        _spaced(row.line) if row.separator == " " else [_delimited(row.cells)]
        for row in document.rows
    ]
    lines = []
    for index, (row, ways) in enumerate(zip(document.rows, choices, strict=True)):
        way = 0 if len(ways) == 1 else _grouping(choices[max(index - 3, 0) : index + 4], known)
        lines.append(fields_line(row.number, map(Field, ways[way])))
    return lines


def loose_figures(row: Row, known: Callable[[str], bool]) -> list[Token]:
    """Those of a line of any length that is not prose, with its number as their position."""
    if row.separator == " ":
        pieces = re.split(r"\s{2,}", _THIN_SPACE.sub(" ", normalise(row.line)).strip())
    else:
        pieces = [normalise(cell) for cell in row.cells if cell]
    texts = [text for piece in pieces for text in _parted(piece, known)]
    figures = [(figure, text) for text in texts if (figure := parse_figure(text))]
    tokens = [Token(f, text, row.number) for f, text in figures if not f.flaw or len(f.digits) > 2]
    return tokens if 2 * len(tokens) > len(texts) else []


def _parted(text: str, known: Callable[[str], bool]) -> list[str]:
    """With no columns to go by, each figure's first group may be a label: 5 778 896.6."""

    def is_entry(field: str) -> bool:
        return bool((f := parse_figure(field)) and len(f.digits) > 5 and known(f.key))

    atoms = _ATOM.findall(text)
    fields = _grouped(atoms, whole_numbers=False)
    grouped = [
        field for field in fields if _HEAD.fullmatch(field.partition(" ")[0]) and " " in field
    ]
    if len(fields) < 2:
        return fields
    if 2 * sum(is_entry(f) or is_entry(f.partition(" ")[2]) for f in grouped) <= len(grouped):
        return atoms
    shapes = {(field.split()[0], field.count(" ")) for field in grouped if is_entry(field)}
    usual = median_low(field.count(" ") for field in grouped)
    parted = []
    for field in fields:
        label, _, rest = field.partition(" ")
        may_part = rest and len(label) < 3 and label.isdigit() and not is_entry(field)
        is_odd = field.count(" ") > usual and (label, field.count(" ")) not in shapes
        parted += [label, rest] if may_part and (is_odd or is_entry(rest)) else [field]
    return parted


def _delimited(cells: Sequence[str]) -> list[str]:
    """OCR sometimes runs two cells into one."""
    fields = []
    for cell in cells:
        if " " in cell and (cell.count(".") > 1 or cell.count("°") > 1):
            pieces = _grouped(_ATOM.findall(normalise(cell)), whole_numbers=False)
            if all((f := parse_figure(p)) and (f.decimals or f.marks) for p in pieces):
                fields += pieces
                continue
        fields.append(cell)
    return fields


def _spaced(line: str) -> list[list[str]]:
    """One reading, or three: no figure grouped, those with a point, and whole numbers too."""
    line = normalise(line[: 40 * _WIDEST]).replace("\u3000", "  ").strip()
    if " " in line:
        line = _THIN_SPACE.sub("", line)
    pieces = re.split(r"\s{2,}", re.sub(r"(?<=°)\s{2}(?=\d')", " ", line))
    atoms = [_ATOM.findall(piece) for piece in pieces]
    ways = [[atom for some in atoms for atom in some]]
    if len(pieces) > 2:
        fields: list[str] = []
        for piece, some in zip(pieces, atoms, strict=True):
            fields += [piece] if _ONE_FIGURE.fullmatch(piece) else _grouped(some, False)
        fields = _label_apart(fields) if len(atoms[0]) > 2 else fields
        return ways if fields == ways[0] else [*ways, fields, fields]
    for whole_numbers in (False, True):
        fields = [field for some in atoms for field in _grouped(some, whole_numbers)]
        ways.append(_label_apart(fields) if len(atoms[0]) > 1 else fields)
    return ways[:1] if ways[0] == ways[1] == ways[2] else ways


def _grouped(atoms: list[str], whole_numbers: bool) -> list[str]:
    fields: list[str] = []
    start = 0
    while start < len(atoms):
        stop = start + 1
        if _HEAD.fullmatch(atoms[start]) and atoms[start] != "0":
            while stop < len(atoms) and _GROUP.fullmatch(atoms[stop]):
                stop += 1
                if len(atoms[stop - 1]) > 3:
                    break
        if not whole_numbers and len(atoms[stop - 1]) <= 3:
            stop = start + 1
        fields.append(" ".join(atoms[start:stop]))
        start = stop
    return fields


def _label_apart(fields: list[str]) -> list[str]:
    """In '5 778 896.6 778 900.6' the first figure has a group too many: the row's label."""
    if not fields:
        return fields
    label, _, figure = fields[0].partition(" ")
    groups = min((field.count(" ") for field in fields[1:] if " " in field), default=0)
    if _HEAD.fullmatch(label) and fields[0].count(" ") > groups:
        return [label, figure, *fields[1:]]
    return fields


def _grouping(nearby: list[list[list[str]]], known: Callable[[str], bool] | None) -> int:
    """The boldest reading whose joined figures are mostly known."""
    if known is None:
        return 1
    for way in (2, 1):
        joined = [
            figure.key
            for ways in nearby
            if len(ways) > 1
            for field in ways[way]
            if field not in ways[way - 1] and (figure := parse_figure(field))
        ]
        # A long figure is hardly ever known by chance, so it outweighs a few misprints.
        if sum(3 if len(key) > 6 else 1 for key in joined if known(key)) > 0.6 * len(joined):
            return way
    return 0
