"""Laying a grid on a panel: its lines on the rows, its columns on the columns, and each again."""

import functools
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import accumulate, pairwise

from tablegen.collate.layout import Fragment
from tablegen.collate.layout.grids import joined
from tablegen.collate.match.alignment import LOST_BESIDE, Alignment, Seat
from tablegen.collate.match.columns import Columns, match_columns
from tablegen.collate.match.path import Costs, Path, best_path, fill_gaps, gains_of, unsure
from tablegen.collate.match.score import ALIKE, RESPELT, UNLIKE, evidence
from tablegen.collate.match.targets import Target, leading_code
from tablegen.collate.match.unclaimed import Unclaimed
from tablegen.collate.matches import HEAD
from tablegen.language import N_, _

__all__ = ["align"]

ROW_COSTS = Costs(longest_gap=16)
WITHIN_A_LINE = Costs(skip=0.3, back=math.inf, again=math.inf)
MOST_SEEDS = 8
MOST_ROUNDS = 3
SAMPLE = 12
BACKWARDS = 30.0
"""In bits. Rows seldom run backwards, but those of a symmetrical table seem to."""
LABEL_VOTE = 3.0
FEWEST_VOTES = 1.5
OUT_OF_FIELD = 3.0
"""So much better must a ragged line fit, before its figures leave their fields."""
MOST_EFFORT = 40_000
"""Figures tried in cells, on ragged lines. A grid that needs more is the wrong one."""
SLIPPED_RUN = 2
"""So many rows on end with the next row's figures are the copyist's slip, not the printer's."""
SPLIT = N_("its line has a figure too many; a cell may have been split")


def align(
    unclaimed: Unclaimed, lines: range, target: Target, lenient: bool, rows: Path | None = None
) -> Alignment | None:
    """When `lenient`, rows and columns that are wrong throughout are taken too."""
    aligner = _Aligner(unclaimed, lines, target, lenient)
    if rows:
        return aligner.refined(rows)
    if faultless := aligner.faultless():
        return faultless
    by_votes = aligner.rows_by_votes()
    found = aligner.refined(by_votes)
    # Short figures that are not quite right vote for the wrong rows, which their labels do not.
    if found and found.labelled > 0.9 * found.height > 3:
        return found
    by_labels = aligner.rows_by_labels() if by_votes else {}
    other = aligner.refined(by_labels) if by_labels != by_votes else found
    if found and unclaimed.names_bind and 2 * found.labelled <= found.height:
        in_order = sum(b - a == 1 for a, b in pairwise(by_labels.values()))
        is_unsure = found.is_short or 2 * found.exact < found.compared
        is_fuller = bool(
            other and len(other.rows) > len(found.rows) and 2 * other.exact >= found.exact
        )
        if in_order > max(0.7 * len(found.lines), 2) and (is_unsure or is_fuller):
            return other
    return max(filter(None, (found, other)), key=lambda alignment: alignment.score, default=None)


class _Aligner:
    def __init__(self, unclaimed: Unclaimed, lines: range, target: Target, lenient: bool) -> None:
        self.unclaimed, self.grid, self.target, self.lenient = (
            unclaimed,
            unclaimed.grid,
            target,
            lenient,
        )
        self.reach, self.effort = lines, 0
        own = [i for i in lines if self.grid.tabular[i] and unclaimed.figures[i]]
        self.between = {i for i in self.grid.between.intersection(own) if unclaimed.figures[i - 1]}
        self.lines = [line for line in own if line not in self.between]
        self.votes = functools.cache(self._votes)

    @functools.cached_property
    def ranks(self) -> list[float]:
        """A copy need not hold a row that has no entries, and its rows may run backwards."""
        sample = self.lines[: len(self.lines) // 2 + SAMPLE][-SAMPLE:]
        by_figures = [row for line in sample for row in self._seeds(line)[:1]]
        by_labels = (min(rows) for line in reversed(self.lines) if (rows := self._labelled(line)))
        # Labels that run forwards run back when read from the foot, and overrule the figures.
        is_back = _runs_back(by_figures) and not _runs_back(by_labels)
        steps = (1 if any(row) else 0.01 for row in self.target.entries)
        return [-rank if is_back else rank for rank in accumulate(steps)]

    def _votes(self, line: int) -> dict[int, float]:
        """For the rows that have the line's figures, in whatever column."""
        votes: dict[int, float] = defaultdict(float)
        target, height = self.target, len(self.target.entries)
        for fragment in self.unclaimed.figures[line].values():
            figure = fragment.figure
            if rows := {row for row, _column in target.holding(figure)}:
                weight = math.log2(height / len(rows)) + max(1.5 * len(figure.key) - 4, 0.5)
                for row in rows:
                    votes[row] += weight
            elif self.lenient and len(figure.digits) > 2:
                code = leading_code(figure.key)
                for row, column in target.nearest(figure):
                    entry = target.entries[row][column]
                    assert entry
                    votes[row] += max(
                        -math.log10(abs(leading_code(entry.key) - code) + 1e-9) - 1, 0
                    )
        if votes or self.lenient:
            for row in self._labelled(line):
                votes[row] += LABEL_VOTE
        return dict(sorted(votes.items(), key=lambda vote: -vote[1]))

    def _seeds(self, line: int) -> list[int]:
        votes = list(self.votes(line).items())[:MOST_SEEDS]
        return [row for row, vote in votes if vote > votes[0][1] / 2]

    def refined(self, rows: Path) -> Alignment | None:
        """The columns from the rows, and the rows from the columns, until they agree."""
        rows = self._interlined(rows, -1)
        for rounds in range(MOST_ROUNDS + 1):
            columns = rows and match_columns(self.unclaimed, rows, self.target, self.lenient)
            if not (columns and columns.places):
                return None
            if rounds == MOST_ROUNDS:
                # If they never agree, the last rows must still get the heads that stand over them.
                self._use(columns, rows)
                break
            before, own = rows, self.rows_by_evidence(columns, rows)
            rows = max((self._interlined(own, side) for side in (-1, 1)), key=self._bits_between)
            if rows == before:
                break
        seats = self.seats(rows)
        if not any(seat.row != HEAD and seat.column >= 0 for seat in seats):
            return None
        detours = sum(abs(b - a) > 1 for a, b in pairwise(rows.values())) * ROW_COSTS.skip
        detours += BACKWARDS * (self.ranks[0] < 0)
        return Alignment(self.target, seats, self.lenient, detours)

    def _interlined(self, rows: Path, side: int) -> Path:
        """With each line between the rows taken for the row above it, or for that below."""
        more = {line: rows[line + side] for line in self.between if line + side in rows}
        return dict(sorted((rows | more).items()))

    def _bits_between(self, rows: Path) -> float:
        return sum(self._bits(line, rows[line]) for line in self.between if line in rows)

    def _labelled(self, line: int) -> set[int]:
        """The rows that the line's first fragment names."""
        fragments = self.unclaimed.lines[line]
        texts = [
            fragment.text for span, fragment in fragments.items() if span[0] <= min(fragments)[0]
        ]
        return {row for text in texts for row in self.target.labels.named(text)}

    def faultless(self) -> Alignment | None:
        """Most pages have every row once, in order, and right, and need no search."""
        height = len(self.target.entries)
        for start in range(len(self.lines) - height + 1)[: 0 if self.between else SAMPLE]:
            lines = self.lines[start : start + height]
            if all(self._has_row(lines[row], row) for row in (0, height // 2, height - 1)):
                after = self.lines[start + height :][:1]
                if any(self._has_row(line, height - 1) for line in after):
                    break
                rows = dict(zip(lines, range(height), strict=True))
                self._use(match_columns(self.unclaimed, rows, self.target, self.lenient), rows)
                if self.columns.places:
                    seats = [s for line, row in rows.items() for s in self._seated(line, row)]
                    found = Alignment(self.target, self.columns.heads + seats, self.lenient, 0)
                    is_whole = len(found.rows) == height and not found.misnamed
                    return found if is_whole and found.exact == found.compared else None
        return None

    def _has_row(self, line: int, row: int) -> bool:
        ends = {fragment.figure.digits[-3:] for fragment in self.unclaimed.figures[line].values()}
        return all(entry.digits[-3:] in ends for entry in self.target.entries[row] if entry)

    def _use(self, columns: Columns, rows: Path) -> None:
        self.columns = columns
        own = [line for line in rows if line not in self.between]
        self.width = Counter(self.grid.widths[line] for line in own or rows).most_common(1)[0][0]

    def rows_by_labels(self) -> Path:
        def gains(line: int, following: list[int]) -> dict[int, float]:
            votes = self.votes(line)
            return {row: LABEL_VOTE + votes.get(row, 0) / 100 for row in self._labelled(line)}

        return best_path(self.lines, gains, ROW_COSTS, self.ranks)

    def rows_by_votes(self) -> Path:
        def gains(line: int, following: list[int]) -> dict[int, float]:
            votes = self.votes(line)
            rows = [*self._seeds(line), *following] if votes else []
            return {row: votes.get(row, 0) - FEWEST_VOTES for row in rows}

        return best_path(self.lines, gains, ROW_COSTS, self.ranks)

    def rows_by_evidence(self, columns: Columns, before: Path) -> Path:
        self._use(columns, before)
        named = {line: self._named(line) for line in self.reach}
        copies = Counter(named.values())
        way = 1 if self.ranks[0] > 0 else -1
        offset = Counter(row - way * line for line, row in before.items()).most_common(1)[0][0]

        def gains(line: int, following: list[int]) -> dict[int, float]:
            # Lines of another width, away from these, are another table's, and slow to try.
            is_apart = self._is_ragged(line) and before.keys().isdisjoint(range(line - 2, line + 3))
            if is_apart or not self._has_cells(line):
                return {}
            is_in_order = line in before and before.get(line - 1) == before[line] - way
            if is_in_order and (bits_there := self._if_certain(line, before[line], named[line])):
                return {before[line]: bits_there}
            rows = {*self._seeds(line), *following, offset + way * line, before.get(line, -1)}
            rows.update(named[line][:MOST_SEEDS])
            bits = {r: self._bits(line, r) for r in sorted(rows) if 0 <= r < len(self.ranks)}
            twice = copies[named[line]] > len(named[line])
            return gains_of(bits, named[line], ROW_COSTS, twice=twice)

        lines = [line for line in self.lines if line not in columns.head_lines]
        rows = self._without_strays(best_path(lines, gains, ROW_COSTS, self.ranks))
        if not self.lenient:
            return rows
        rows = rows or {line: row for line, row in before.items() if row in named[line]}
        not_rows = self.between | columns.head_lines
        others = [i for i in self.reach if i not in not_rows and self._has_cells(i)]
        others = sorted({*others, *rows} - self.between)
        return rows and fill_gaps(rows, others, len(self.ranks), named.__getitem__, self._fits)

    def _without_strays(self, rows: Path) -> Path:
        """A title or a head may pass for a second copy of a cell or two of some row."""
        lines = defaultdict(list)
        for line, row in rows.items():
            lines[row].append(line)
        for row, same in lines.items():
            if len(same) > 1:
                best = max(same, key=lambda line: self._bits(line, row))
                own = {seat.column for seat in self._seated(best, row)}
                for line in (line for line in same if line != best):
                    seats = [s for s in self._seated(line, row) if s.column >= 0]
                    right = [
                        s for s in seats if s.column not in own or not _differs(s, self.target, 0)
                    ]
                    if 2 * len(right) <= len(seats) and row not in self._named(line):
                        del rows[line]
        return rows

    def _if_certain(self, line: int, row: int, named: Collection[int]) -> float:
        """The bits of a line that is the row's in every digit and by its label, else 0."""
        fragments, entries = self.unclaimed.cells[line], self.target.entries[row]
        bits = 0.0
        for span, column in self.columns.places.items():
            fragment, entry = fragments.get(span), entries[column]
            if not (fragment and entry and entry.digits.endswith(fragment.figure.digits or "?")):
                return 0
            bits += entry.bits
        return bits if row in named else 0

    def _has_cells(self, line: int) -> bool:
        fragments = self.unclaimed.figures[line]
        return any(span in fragments for span in self.columns.places) or self._is_ragged(line)

    def _is_ragged(self, line: int) -> bool:
        is_odd = self.grid.widths[line] != self.width and line not in self.between
        return is_odd and bool(self.unclaimed.figures[line])

    def _named(self, line: int) -> tuple[int, ...]:
        fragments = self.unclaimed.lines[line]
        return tuple(
            dict.fromkeys(
                row
                for span, side in self.columns.labels.items()
                if span in fragments
                for row in self.target.side(side).named(fragments[span].text)
            )
        )

    def _fits(self, line: int, row: int, is_held: bool) -> bool:
        """Whether a line that its digits did not place can be this row."""
        cells = [s for s in self._seated(line, row) if s.column >= 0]
        entries = self.target.entries[row]
        has_figures = any(not seat.fragment.figure.flaw for seat in cells)
        if not (self.grid.tabular[line] and has_figures) and row not in self._named(line):
            return False
        alike = [
            not (entry := entries[seat.column])
            or abs(len(seat.fragment.figure.digits) - len(entry.digits)) <= 1
            or evidence(seat.fragment.figure, entry, True) >= ALIKE
            for seat in cells
        ]
        if 2 * len(cells) < sum(bool(entries[c]) for c in self.columns.places.values()):
            return is_held and row in self._named(line)
        if is_held:
            return row in self._named(line) or 2 * sum(alike) >= len(alike)
        if self.columns.labels:
            return self._bits(line, row) > 0
        return all(alike) and (not any(entries) or self._bits(line, row) >= ALIKE * len(cells))

    def _weigh(self, fragment: Fragment, row: int, column: int) -> float:
        if column < 0:
            return -UNLIKE * (row in self.target.side(column).named(fragment.text))
        entry = self.target.entries[row][column]
        return evidence(fragment.figure, entry, self.lenient) if entry else 0

    def _bits(self, line: int, row: int) -> float:
        if self._is_ragged(line):
            seats = self._seated(line, row)
            return sum(self._weigh(s.fragment, row, s.column) for s in seats if s.column >= 0)
        fragments, entries = self.unclaimed.cells[line], self.target.entries[row]
        return sum(
            evidence(fragments[span].figure, entry, self.lenient)
            for span, column in self.columns.by_figures.items()
            if span in fragments and (entry := entries[column])
        )

    def _seated(self, line: int, row: int) -> list[Seat]:
        cells, fragments = self.unclaimed.cells[line], self.unclaimed.lines[line]
        seats = [
            Seat(line, s, row, c, cells[s]) for s, c in self.columns.places.items() if s in cells
        ]
        seats += [
            Seat(line, s, row, c, fragments[s])
            for s, c in self.columns.labels.items()
            if s in fragments
        ]
        return self._in_order(line, row, seats) if self._is_ragged(line) else seats

    def _in_order(self, line: int, row: int, by_field: list[Seat]) -> list[Seat]:
        """A line with a cell too few or too many keeps its order, but perhaps not its fields."""
        entries = self.target.entries[row]
        fragments = list(self.grid.plain(self.unclaimed.lines[line]).items())
        slots = [c for _, c in sorted((self.columns.places | self.columns.labels).items())]
        slots = [column for column in slots if column < 0 or entries[column]]

        def bits(item: int, slot: int) -> float:
            span, fragment = fragments[item]
            if slots[slot] >= 0 and span not in self.unclaimed.cells[line]:
                return -math.inf
            weight = self._weigh(fragment, row, slots[slot])
            return (weight or UNLIKE) if slots[slot] < 0 else weight

        def gains(item: int, _: list[int]) -> dict[int, float]:
            return {slot: bits(item, slot) - UNLIKE + RESPELT for slot in range(len(slots))}

        def worth(seats: list[Seat]) -> float:
            return sum(self._weigh(seat.fragment, row, seat.column) for seat in seats)

        self.effort += len(fragments) * len(slots)
        if self.effort > MOST_EFFORT:
            return by_field
        path = best_path(range(len(fragments)), gains, WITHIN_A_LINE, range(len(slots)))
        seats = [
            Seat(line, fragments[i][0], row, slots[s], fragments[i][1]) for i, s in path.items()
        ]
        is_no_better = worth(seats) < worth(by_field) + OUT_OF_FIELD and len(by_field) >= len(seats)
        if is_no_better and set(seats) != set(by_field):
            return by_field
        doubted, after_split = unsure(path, len(slots), bits), -1
        for n, item in enumerate(path):
            seat = seats[n]
            if seat.column < 0 or not _differs(seat, self.target):
                continue
            spare = [i for i in _run(item, path, len(fragments)) if i != item]
            if spare and (item + 1 in path or item - 1 in spare or bits(item, path[item]) <= ALIKE):
                whole = joined([fragments[i][1] for i in sorted([item, *spare])])
                span = fragments[min(item, *spare)][0][0], fragments[max(item, *spare)][0][1]
                seats[n] = seat._replace(span=span, fragment=whole._replace(doubt=_(SPLIT)))
                after_split = max(item, *spare) + 1
            elif item == after_split:
                seats[n] = seat._replace(fragment=seat.fragment._replace(doubt=_(SPLIT)))
            elif item in doubted:
                seats[n] = seat._replace(fragment=seat.fragment._replace(doubt=_(LOST_BESIDE)))
        return seats

    def seats(self, rows: Path) -> list[Seat]:
        slipped, self.effort = functools.cache(lambda: self._slipped(rows)), 0
        seats = [*self.columns.heads]
        for line, row in rows.items():
            for seat in self._seated(line, row):
                if seat.column >= 0 and _differs(seat, self.target) and line in slipped():
                    doubt = _("it has the figure of the next row; the copy may have slipped")
                    seats.append(seat._replace(fragment=seat.fragment._replace(doubt=doubt)))
                else:
                    seats.append(seat)
        return seats

    def _slipped(self, rows: Mapping[int, int]) -> set[int]:
        def slip(line: int) -> int:
            best = next(iter(self.votes(line)), rows[line])
            is_better = (
                self._bits(line, best) > max(self._bits(line, rows[line]), 0) - 4 * UNLIKE
                if best != rows[line]
                else False
            )
            return best - rows[line] if is_better else 0

        slips = [(line, slip(line)) for line in rows]
        return {
            line
            for start in range(len(slips))
            if len(run := slips[start : start + SLIPPED_RUN + 1]) > SLIPPED_RUN
            and run[0][1]
            and len({by for _, by in run}) == 1
            for line, _ in run
        }


def _runs_back(rows: Iterable[int]) -> bool:
    steps = Counter(b - a for a, b in pairwise(rows))
    return steps[-1] > 2 * steps[1] + 1


def _differs(seat: Seat, target: Target, respelt: float = 2 * RESPELT) -> bool:
    entry = target.entries[seat.row][seat.column]
    return bool(entry and evidence(seat.fragment.figure, entry) < entry.bits - respelt)


def _run(item: int, path: Collection[int], count: int) -> Sequence[int]:
    """The item with the items beside it that have no place, if they lie between placed ones."""
    start = max((other + 1 for other in path if other < item), default=item)
    stop = min((other for other in path if other > item), default=min(item + 3, count))
    return range(start, stop)
