"""Comparing printed pages with recomputed ones: recognition, judging and the report."""

from tablegen.collate.grid import grid_book
from tablegen.collate.judging import judge
from tablegen.collate.library import Library
from tablegen.collate.recognition import recognise
from tablegen.collate.results import Collation, PageResult, Remark
from tablegen.collate.transcriptions import diff_document

__all__ = [
    "Collation",
    "Library",
    "PageResult",
    "Remark",
    "diff_document",
    "grid_book",
    "judge",
    "recognise",
]
