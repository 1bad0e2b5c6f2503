"""Ways of joining a line's words into cells. A space may group a figure's digits, or end it."""

import re
from collections.abc import Callable, Sequence

from tablegen.collate.layout.paper import Word

__all__ = ["BY_FORM", "Grouping", "Groups", "by_gap", "in_threes"]

Groups = list[list[Word]]
Grouping = Callable[[Sequence[Word]], Groups]

LONGEST_ROW = 70
"""A line of more figures holds several rows."""

_DIGIT = "[0-9OolISB?]"
_FIRST_GROUP = re.compile(rf"[-+]?(?!0$){_DIGIT}{{1,3}}")
_GROUP_OF_THREE = re.compile(rf"{_DIGIT}{{3}}(?:[.,]{_DIGIT}*)?")
_OPEN_FRACTION = re.compile(rf".*[.,]({_DIGIT}{{3,5}})")


def by_gap(widest: float) -> Grouping:
    """Words stay together across a gap no wider than this, unless each is a figure by itself."""

    def grouping(words: Sequence[Word]) -> Groups:
        runs: Groups = []
        for word in words:
            if runs and word.left - runs[-1][-1].right <= widest:
                runs[-1].append(word)
            else:
                runs.append([word])
        groups: Groups = []
        for run in runs:
            figures = [word.fragment.figure for word in run]
            complete = sum(bool(figure.decimals or figure.marks) for figure in figures)
            is_one = complete < 2 or not all(figure.digits for figure in figures)
            groups += [run] if is_one and len(runs) > 1 else in_threes(run)
        return groups

    return grouping


def in_threes(words: Sequence[Word], whole_numbers: bool = False) -> Groups:
    """Join digits in threes before a point, as in 1 769 674.8; or with no point, if asked."""
    texts = [word.fragment.text for word in words]
    groups: Groups = []
    start = 0
    while start < len(words):
        stop = start + 1
        if _FIRST_GROUP.fullmatch(texts[start]):
            while (
                stop < len(words)
                and len(texts[stop - 1].lstrip("-+")) <= 3
                and _GROUP_OF_THREE.fullmatch(texts[stop])
            ):
                stop += 1
        if not whole_numbers and len(texts[stop - 1]) <= 3:
            stop = start + 1
        groups.append(list(words[start:stop]))
        start = stop
    return _with_labels_apart(groups)


def _with_labels_apart(groups: Groups) -> Groups:
    """In 5 778 896.6 778 900.6 the first figure has a group too many, which is the row's label."""
    usual = min((len(group) for group in groups[1:] if len(group) > 1), default=1)
    shapes = [(group[0].fragment.text, len(group)) for group in groups]
    parted: Groups = []
    for n, group in enumerate(groups):
        if len(groups) > LONGEST_ROW:
            is_unique = shapes[max(n - 1, 0) : n + 2].count(shapes[n]) == 1
        else:
            is_unique = n == 0 and len(groups) > 1 and shapes.count(shapes[0]) == 1
        parted += [group[:1], group[1:]] if is_unique and len(group) > usual else [group]
    return parted


def _after_point(words: Sequence[Word]) -> Groups:
    """Join decimals in groups, as in 1.45459 66142. A short group is the last."""
    groups: Groups = []
    open_size = 0
    for word in words:
        text = word.fragment.text
        if 0 < len(text) <= open_size and text.isdigit():
            groups[-1].append(word)
            if len(text) < open_size:
                open_size = 0
        else:
            groups.append([word])
            open_size = len(found[1]) if (found := _OPEN_FRACTION.fullmatch(text)) else 0
    return groups


BY_FORM: list[Grouping] = [
    lambda words: [[word] for word in words],
    in_threes,
    _after_point,
    lambda words: in_threes(words, whole_numbers=True),
]
"""The groupings that go by the words' own forms, for text whose gaps are all alike."""
