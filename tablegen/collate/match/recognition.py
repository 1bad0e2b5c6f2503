"""Finding the pages in a file: the panel that fits best takes its figures, then the next."""

from collections.abc import Iterable, Iterator, Sequence

from tablegen.collate.match.assembly import assemble
from tablegen.collate.match.fitting import FEWEST_ROWS, Fit, fit_panel
from tablegen.collate.match.library import Library
from tablegen.collate.match.lines import Line, Token
from tablegen.collate.match.rows import Chain, Pair, chain_rows
from tablegen.collate.match.targets import LONG
from tablegen.collate.matches import Recognition

__all__ = ["recognise"]

_WINDOW = 40
"""Lines that vote together for candidates."""
_CANDIDATES = 12
_NEAR = 9
"""Lines of headings that may stand between two panels of a page."""


def recognise(lines: Sequence[Line], library: Library) -> Recognition:
    """Every page of the library that these lines hold, wholly or in part."""
    search = _Search(lines, library)
    search.sweep(fragments=False)
    search.sweep(fragments=True)
    search.widen()
    if not search.fits and library.is_one_page:
        search.by_labels()
    return assemble(lines, search.fits, [search.unused(i) for i in range(len(lines))])


class _Search:
    def __init__(self, lines: Sequence[Line], library: Library) -> None:
        self.lines, self.library = lines, library
        self.fits: list[Fit] = []
        self._free: list[Sequence[Token]] = [line.tokens for line in lines]
        """A label stays free, since the next panel may share it."""
        self._owner: dict[int, Fit] = {}
        self._figure_count = sum(len(line.tokens) for line in lines)

    def unused(self, index: int) -> list[Token]:
        return [t for t in self._free[index] if t.figure.key and not t.is_label]

    def _keys(self, span: Iterable[int]) -> list[list[str]]:
        """Of the lines that still have something to tell: a folio alone has not."""
        found = []
        for index in span:
            keys = [token.figure.key for token in self._free[index] if token.figure.key]
            if keys and (len(keys) > 1 or len(keys[0]) >= LONG):
                found.append(keys)
        return found

    def sweep(self, *, fragments: bool) -> None:
        for start in range(0, len(self.lines), _WINDOW * 3 // 4):
            window = range(start, min(start + _WINDOW, len(self.lines)))
            while fit := self._best_in(window, fragments):
                self._take(fit)
                self._take_rest_of_page(fit)

    def _best_in(self, window: range, fragments: bool) -> Fit | None:
        lines = self._keys(window)
        long = sum(len(key) >= LONG for keys in lines for key in keys)
        if not (fragments or len(lines) >= FEWEST_ROWS or long >= 12):
            return None
        # A title's number or two is not worth computing a dozen candidates for.
        keys = [key for line in lines for key in line]
        is_title = len(keys) <= 4 and all(len(key) <= LONG for key in keys)
        if is_title and self.fits and not any(self.unused(i) for i in window if i in self._owner):
            return None
        tried: set[int] = set()
        fits: list[Fit] = []
        voters = window
        # A fit may reach past the lines that named it, and those further lines get their say.
        for _ in range(2):
            nominated = self.library.nominate(self._keys(voters))[:_CANDIDATES]
            if fragments:
                nominated = self._neighbours(window) + nominated
            fresh = [number for number in dict.fromkeys(nominated) if number not in tried]
            tried.update(fresh)
            for fit in self._fits(fresh, window):
                if fit.is_convincing and fit.is_whole:
                    return fit
                if fit.is_convincing or (fragments and self._is_expected(fit)):
                    fits.append(fit)
            if not fits:
                return None
            best = max(fits, key=lambda fit: fit.score + 2 * self._is_beside_its_page(fit))
            voters = best.span
        return best

    def _neighbours(self, window: range) -> list[int]:
        if not self._keys(window):
            return []
        near = range(window.start - _NEAR, window.stop + _NEAR)
        pages = dict.fromkeys(self._owner[i].target.page for i in near if i in self._owner)
        return [number for page in pages for number in self.library.around(page)]

    def _fits(self, numbers: list[int], window: range) -> Iterable[Fit]:
        chains: list[tuple[int, Chain]] = []
        for number in numbers:
            target = self.library.target(number)
            reach = len(target.entries) * 5 // 4
            span = range(max(window.start - reach, 0), min(window.stop + reach, len(self.lines)))
            chain = chain_rows(target, self._free, span)
            if not chain.pairs:
                continue
            if chain.score > sum(target.filled) and (fit := self._fit(number, chain.pairs)):
                yield fit
            else:
                chains.append((number, chain))
        chains.sort(key=lambda found: -found[1].score)
        for number, chain in chains[:5]:
            if chain.score > 0.4 * chains[0][1].score and (fit := self._fit(number, chain.pairs)):
                yield fit

    def _fit(self, number: int, pairs: list[Pair], *, core_only: bool = True) -> Fit | None:
        def is_foreign(token: Token) -> bool:
            key = token.figure.key
            holders = self.library.holding(key) if len(key) > LONG + 1 else []
            return bool(holders) and number not in holders

        target = self.library.target(number)
        return fit_panel(target, self.lines, self._free, pairs, is_foreign, core_only=core_only)

    def _beside(self, fit: Fit) -> list[Fit]:
        near = range(fit.span.start - _NEAR, fit.span.stop + _NEAR)
        return [self._owner[index] for index in near if index in self._owner]

    def _is_beside_its_page(self, fit: Fit) -> bool:
        return any(other.target.page is fit.target.page for other in self._beside(fit))

    def _is_expected(self, fit: Fit) -> bool:
        """A few rows count if they are most of the file, or carry on a table that was found."""
        if not fit.is_plausible or self._is_a_neighbours(fit):
            return False
        own = fit.target
        close = fit.is_varied and fit.exact >= max(10, 0.9 * fit.cells)
        if fit.long or close or self.library.is_one_page:
            telling = 2 * (fit.cells + fit.label_count + len(fit.heads) * len(own.heads))
            if telling >= self._figure_count:
                return True
        is_column = fit.exact >= max(FEWEST_ROWS, 0.8 * fit.cells) and fit.digits > 2.5 * fit.exact
        explained = fit.long >= 2 or is_column or fit.exact + fit.label_count > 0.7 * fit.offered
        if not (fit.long or is_column or len(fit.rows) >= FEWEST_ROWS):
            return explained and self._is_beside_its_page(fit)
        return explained and any(
            other.book is own.book
            and (
                other.panel.table.name == own.panel.table.name
                or abs(other.page.number - own.page.number) <= 1
            )
            for other in (beside.target for beside in self._beside(fit))
        )

    def _is_a_neighbours(self, fit: Fit) -> bool:
        """Whether these few figures are rather a doubled row or misprints of a panel beside."""
        touching = [i for i in (fit.span.start - 1, fit.span.stop) if i in self._owner]
        if len(fit.rows) == 1:
            if any(self.lines[i].text == self.lines[fit.span.start].text for i in touching):
                return True
            if not fit.long and any(self._owner[i].target is fit.target for i in touching):
                return True
        if fit.long:
            return False
        if any(other.shares_cells(fit) for other in self._beside(fit)):
            return True
        # Short figures on another panel's lines must make a whole column, and a right one.
        sharers = [self._owner[index] for index in fit.span if index in self._owner]
        if not sharers or fit.digits > 3 * fit.exact:
            return False
        return len(fit.rows) < min(8, len(sharers[0].rows) + 1) or fit.exact < 0.85 * fit.cells

    def _take(self, fit: Fit) -> None:
        self.fits.append(fit)
        for index, _, placed in fit.rows:
            self._owner[index] = fit
            taken = {token.position for column, token in placed.items() if column >= 0}
            labels = {token.position for token in placed.values()} - taken
            self._free[index] = [
                token._replace(is_label=True) if token.position in labels else token
                for token in self._free[index]
                if token.position not in taken
            ]
            if not self.unused(index):
                self._free[index] = ()
        for index in fit.heads:
            self._free[index] = ()

    def _take_rest_of_page(self, first: Fit) -> None:
        """Small panels repeat from page to page, so each goes with the large one beside it."""
        numbers = self.library.on_page(first.target.page)
        waiting = [n for n in numbers if self.library.target(n) is not first.target]
        start, stop = first.span.start, first.span.stop
        while waiting:
            found = []
            for number in waiting:
                target = self.library.target(number)
                low, high = sorted((target.place, first.target.place))
                others = (self.library.target(n) for n in waiting if n != number)
                between = sum(len(t.entries) + 3 for t in others if low < t.place < high)
                reach = len(target.entries) + between + _NEAR
                before = target.place < first.target.place
                span = range(start - reach * before, stop + reach * (not before))
                span = range(max(span.start, 0), min(span.stop, len(self.lines)))
                chain = chain_rows(target, self._free, span)
                fit = self._fit(number, chain.pairs) if chain.pairs else None
                if fit and fit.is_plausible and fit.exact >= 0.6 * sum(target.filled):
                    found.append((fit.exact / fit.cells, fit.score, -number, fit))
            if not found:
                return
            *_, negated, fit = max(found)
            self._take(fit)
            waiting.remove(-negated)
            start, stop = min(start, fit.span.start), max(stop, fit.span.stop)

    def widen(self) -> None:
        """Each panel now takes the wrong rows and columns beside it that no other has claimed."""
        cores, self.fits = self.fits, []
        heads = {key for core in cores for key in core.target.heads}
        for index, tokens in enumerate(self._free):
            keys = [token.figure.key for token in tokens if token.figure.key]
            if index not in self._owner and len(set(keys)) == len(keys) > 2 and heads >= set(keys):
                self._free[index] = ()
        for core in cores:
            around = range(max(core.span.start - 2, 0), min(core.span.stop + 2, len(self.lines)))
            if not any(map(self.unused, around)):
                self.fits.append(core)
                continue
            for index, _, placed in core.rows:
                at = {t.position: t for t in (*placed.values(), *self._free[index])}
                self._free[index] = [at[position] for position in sorted(at)]
            number = self.library.on_page(core.target.page)[core.target.place]
            hidden = {index: self._free[index] for index in self._of_other_layouts(core)}
            for index in hidden:
                self._free[index] = ()
            wide = self._fit(number, [(index, row) for index, row, _ in core.rows], core_only=False)
            for index, tokens in hidden.items():
                self._free[index] = tokens
            self._take(wide if wide and wide.exact >= core.exact else core)

    def _of_other_layouts(self, core: Fit) -> Iterator[int]:
        """Lines nearby in which other panels have taken the places of this one's columns."""
        own = {index for index, _, _ in core.rows}
        places = {t.position for column, t in core.rows[0][2].items() if column >= 0}
        reach = len(core.target.entries) + _NEAR
        for index in range(core.span.start - reach, core.span.stop + reach):
            if index in self._owner and index not in own:
                left = places.intersection(token.position for token in self._free[index])
                if 2 * len(left) <= len(places):
                    yield index

    def by_labels(self) -> None:
        """Where the page was named and hardly a figure is right, its labels place the rows."""
        for number in self.library.on_page(self.library.page_of(0)[1]):
            target = self.library.target(number)
            anchors = [
                (len(tokens[0].figure.key), -index, rows[0])
                for index, tokens in enumerate(self._free)
                if len(tokens) > 1
                and len(rows := target.rows_labelled.get(tokens[0].figure.key, [])) == 1
            ]
            for _, negated, row in sorted(anchors, reverse=True)[:3]:
                fit = self._fit(number, [(-negated, row)], core_only=False)
                if fit and fit.labelled >= max(3, 0.7 * len(fit.rows)):
                    self._take(fit)
                    break
