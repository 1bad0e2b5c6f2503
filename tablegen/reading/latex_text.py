"""The text that a piece of LaTeX prints."""

import functools
import re
from collections.abc import Iterable
from typing import Any

from tablegen.reading.looks import barred, lowered, raised

__all__ = ["latex_text"]

# By their arguments: [ is optional, { is required, * is a star.
_PRINT_LAST = {
    "{": "text textrm textbf textit textsf texttt textsl textsc textup textnormal emph mathrm "
    "mathbf mathit mathsf mathtt boldsymbol bm mbox hbox fbox boxed underline uline llap rlap "
    "oldstylenums ensuremath operatorname textsuperscript textsubscript overline bar",
    "[{": "num tablenum numprint np ang si unit makecell thead shortstack caption smash",
    "[{{": "textcolor colorbox rotatebox parbox raisebox scalebox",
    "[[{": "makebox framebox",
    "{{{": "multicolumn",
    "[{[{[{": "multirow",
}
_PRINT_NOTHING = {
    "": "hline hdashline endhead endfirsthead endfoot endlastfoot centering raggedleft "
    "raggedright arraybackslash tiny scriptsize footnotesize small normalsize large Large bf it "
    "rm sf tt sl em bfseries itshape ttfamily rmfamily sffamily boldmath displaystyle textstyle "
    "scriptstyle left right strut mathstrut relax protect hfill hfil newpage pagebreak "
    "nopagebreak smallskip medskip bigskip xspace ! / -",
    "[": "toprule midrule bottomrule addlinespace footnotemark",
    "*[{": "cline cmidrule cdashline hhline noalign phantom hphantom vphantom label rowcolor "
    "cellcolor color arrayrulecolor footnote tnote vspace Xhline "
    "sout xout st cancel bcancel xcancel",
    "[{{": "rule setlength fontsize",
    "{": "sisetup",
    "{{{": "specialrule",
}
_OTHERS = {"[{{": "SI qty", "{{": "frac tfrac dfrac", "*{": "hspace"}
_SYMBOLS = {"circ": "°", "degree": "°", "prime": "'", "arcminute": "'", "arcsecond": '"'}
_SYMBOLS |= dict.fromkeys([*",;: \n", "thinspace", "enspace", "hspace"], " ")
_SYMBOLS |= {"quad": "  ", "qquad": "  ", "\\": "\n", "newline": "\n", "linebreak": "\n"}
_SYMBOLS |= {character: character for character in "%&#$_{}"}
_SHORTCUT = re.compile(r"\\[,;: ]|~")
_PLAIN = re.compile(r"[^\\{}^_]*")
_SHIFT = re.compile(r"(?<!\\)([_^])\s*(\\[a-zA-Z]+|[^{\s]|(?=\{))")
_MOVED_DIGITS = re.compile(r"(?<=\d)\\raisebox\{(-?)[^{}]*\}")
_COLUMNS = re.compile(r"(\\begin\{(?:tabular|array)\})(?:\[\w\])?\{(?:[^{}]|\{[^{}]*\})*\}")
_TRIM = re.compile(r"(?<=\\cmidrule)((?:\[[^]]*\])?)\([^)]*\)|(?<=\\\\)\[[^]]*\]")


@functools.lru_cache(maxsize=4096)
def latex_text(source: str) -> str:
    """An unknown macro stays as it is written, so that a figure which has one is not trusted."""
    source = " ".join(source.split())
    if _PLAIN.fullmatch(plain := _SHORTCUT.sub(" ", source)):
        return plain.replace("$", "").replace("--", "–")
    from pylatexenc.latexwalker import LatexWalker, LatexWalkerError

    # Mathematics prints as text does, and OCR often loses one of a pair of dollars.
    bare = re.sub(r"(\\\\|\\\$)|\$|\\[()]", lambda found: found[1] or "{}", source)
    bare = _MOVED_DIGITS.sub(lambda found: "_" if found[1] else "^", bare)
    bare = _TRIM.sub(r"\1", _COLUMNS.sub(r"\1", bare))
    bare = _SHIFT.sub(_shift_as_macro, re.sub(r"(?<!\\)%", r"\\%", bare))
    try:
        walker = LatexWalker(bare, _contexts()[0], tolerant_parsing=False)
        return _printed(walker.get_latex_nodes()[0]).replace("--", "–")
    except (LatexWalkerError, RecursionError):
        return source


def _shift_as_macro(found: re.Match[str]) -> str:
    macro = r"\textsuperscript" if found[1] == "^" else r"\textsubscript"
    return macro + (found[2] and f"{{{found[2]}}}")


@functools.cache
def _contexts() -> tuple[Any, Any]:
    """The arguments that macros take, and the characters that they stand for."""
    from pylatexenc import latex2text, macrospec

    macros = [
        macrospec.MacroSpec(name, arguments)
        for table in (_PRINT_LAST, _PRINT_NOTHING, _OTHERS)
        for arguments, names in table.items()
        for name in names.split()
    ]
    context = macrospec.LatexContextDb()
    context.add_context_category("tables", macros)
    context.set_unknown_macro_spec(macrospec.MacroSpec(""))
    context.set_unknown_environment_spec(macrospec.EnvironmentSpec(""))
    return context, latex2text.get_default_latex_context_db()


def _printed(nodes: Iterable[Any]) -> str:
    return "".join(map(_node_text, nodes))


def _node_text(node: Any) -> str:
    if hasattr(node, "macroname"):
        given = node.nodeargd.argnlist if node.nodeargd else ()
        return _macro_text(node.macroname, [_node_text(part) for part in given if part])
    if hasattr(node, "nodelist"):
        return _printed(node.nodelist)
    return str(getattr(node, "chars", "")).replace("~", " ").replace("&", "  ")


def _macro_text(name: str, arguments: list[str]) -> str:
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    if any(name in names.split() for names in _PRINT_NOTHING.values()):
        return ""
    if not arguments:
        symbol = getattr(_contexts()[1].get_macro_spec(name), "simplify_repl", None)
        return symbol if isinstance(symbol, str) and len(symbol) == 1 else f"\\{name} "
    last = arguments[-1]
    match name:
        case "textsuperscript":
            return raised(last)
        case "textsubscript":
            return lowered(last)
        case "overline" | "bar":
            return barred(last)
        case "frac" | "tfrac" | "dfrac":
            return " " + "/".join(arguments)
        case "SI" | "qty":
            return "".join(arguments[-2:-1]) + (last if last in "°'\"" else "")
        case "ang":
            parts = zip(last.split(";"), "°'\"", strict=False)
            return "".join(part.strip() + mark for part, mark in parts if part.strip())
    return last
