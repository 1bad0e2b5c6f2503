"""Copies of pages with known misprints and known mishaps of transcription."""

from importlib.resources import files

from tablegen.collate.matches import Place
from tablegen.tabulation.markup import plain

SAMPLE = files("tablegen.books.gk1975").joinpath("page2.tsv").read_text("utf-8")
KINDS = ("last-digit", "digit", "transposition", "sign", "row-shift", "column-shift", "other")


class Copy:
    """A page as lists of text. `planted` has the kind of each misprint, by place."""

    def __init__(self, page, random):
        self.page, self.random = page, random
        self.texts = [[list(row) for row in panel.printed_cells] for panel in page.panels]
        self.labels = [list(panel.printed_labels) for panel in page.panels]
        self.cells = [panel.cells for panel in page.panels]
        self.heads = [[plain(c.head).replace("\n", " ") for c in p.columns] for p in page.panels]
        self.misnamed = set()
        self.planted, self.dropped, self.doubled = {}, set(), set()

    def places(self):
        return [
            Place(p, r, c)
            for p, panel in enumerate(self.texts)
            for r, row in enumerate(panel)
            for c, text in enumerate(row)
            if text
        ]

    def cell(self, place):
        return self.page.panels[place.panel].cells[place.row][place.column]

    def _is_clear(self, places):
        """Misprints that touch can be read as one of another kind."""
        return all(self.texts[p][r][c] for p, r, c in places) and not any(
            place.panel == other.panel and abs(place.row - other.row) < 2
            for place in places
            for other in self.planted
        )

    def plant(self, kind):
        for _ in range(50):
            place = self.random.choice(self.places())
            changes = self._changes(kind, place)
            if changes and self._is_clear(changes):
                for spot, text in changes.items():
                    self.texts[spot.panel][spot.row][spot.column] = text
                    self.planted[spot] = kind
                return

    def _changes(self, kind, place):
        random, (p, r, c) = self.random, place
        panel, text = self.texts[p], self.texts[p][r][c]
        if kind in ("row-shift", "column-shift", "last-digit"):
            spots = {
                "row-shift": [Place(p, r, k) for k in range(len(panel[r])) if panel[r][k]],
                "column-shift": [Place(p, k, c) for k in range(r, min(r + 4, len(panel)))],
                "last-digit": [place],
            }[kind]
            offset = 1 if kind == "last-digit" else random.randint(2, 9)
            offset *= random.choice([-1, 1])
            cells = list(map(self.cell, spots))
            if (kind != "last-digit" and len(spots) < 3) or None in cells:
                return None
            if any(cell.units * (cell.units + offset) < 0 or not cell.units for cell in cells):
                return None
            pairs = zip(spots, cells, strict=True)
            return {s: cell.notation.write(cell.units + offset, cell.decimals) for s, cell in pairs}
        if kind == "sign":
            changed = text[1:] if text.startswith("−") else f"−{text}"
            return {place: changed} if self.cell(place).units else None
        spots = [i for i, character in enumerate(text) if character.isdigit()]
        if len(spots) < 4 or abs(self.cell(place).units) < 1000:
            return None
        new, k = list(text), random.randrange(1, len(spots) - 1)
        here, after = spots[k], spots[k + 1]
        if kind == "transposition":
            new[here], new[after] = text[after], text[here]
        else:
            for i in [here] if kind == "digit" else [spots[k - 1], after]:
                new[i] = random.choice([d for d in "12345" if d != text[i]])
        return {place: "".join(new)} if new != list(text) else None

    def print_instead(self, place, cell):
        if cell.printed != self.cell(place).printed and (cell.units or self.cell(place).units):
            self.texts[place.panel][place.row][place.column] = cell.printed
            self.planted[place] = "other"

    def exchange(self, one, other):
        if self.cell(one) and self.cell(other):
            self.print_instead(one, self.cell(other))
            self.print_instead(other, self.cell(one))

    def drop_cell(self):
        p, r, c = place = self.random.choice(self.places())
        if self._is_clear([place]) and sum(map(bool, self.texts[p][r])) > 2:
            self.texts[p][r][c] = ""
            self.dropped.add(place)

    def drop_row(self):
        p, r, _ = self.random.choice(self.places())
        row = [place for place in self.places() if place[:2] == (p, r)]
        if self._is_clear(row) and len(self.texts[p]) > 10:
            self.texts[p][r] = [""] * len(self.texts[p][r])
            self.dropped.update(row)

    def double_row(self):
        self.doubled.add(self.random.choice(self.places())[:2])

    def slip_label(self):
        p, r, _ = self.random.choice(self.places())
        label = self.labels[p][r]
        self.labels[p][r] = self.random.choice(
            [label.replace("1", "l").replace("0", "O"), label.replace("5", "6"), label + "."]
        )

    def text(self, separator="\t", headings=True, gaps=True, shuffled=False):
        """Without `gaps`, nothing marks the place of an empty cell."""
        lines = [plain(self.page.corner), plain(self.page.title)] * headings
        for p, panel in enumerate(self.page.panels):
            order = list(range(len(panel.columns)))
            if shuffled:
                self.random.shuffle(order)
            heads = [self.heads[p][c] for c in order]
            lines += [plain(panel.title), separator.join(["", *heads])] * headings
            for r, (label, row) in enumerate(zip(self.labels[p], self.texts[p], strict=True)):
                cells = [label, *(row[c] for c in order), *[label] * panel.table.both_sides]
                line = separator.join(cell for cell in cells if cell or gaps)
                lines += [line] * (any(row) * (1 + ((p, r) in self.doubled)))
        return "\n".join([*lines, *[f"— {self.page.folio} —"] * headings]) + "\n"
