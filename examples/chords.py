"""Ptolemy's table of chords (Almagest I.11), recomputed: a circle of radius 60, by half degrees."""

from fractions import Fraction

from tablegen import Book, Column, Notation, Style, Table, mp, tabulate

SIXTIETHS = Notation(sexagesimal=";", padded=False)
HALF = Fraction(1, 2)


def chord(degrees):
    return 120 * mp.sin(mp.pi * degrees / 360)


def per_minute(degrees):
    return (chord(degrees + HALF) - chord(degrees)) / 30 if degrees < 180 else 0


arcs = [(n * HALF, f"{n // 2 or ''}{'½' if n % 2 else ''}") for n in range(1, 361)]
columns = [
    Column("chord", chord, 2, SIXTIETHS, head="εὐθειῶν\nChords", ruled_places=True),
    Column("sixtieths", per_minute, 3, SIXTIETHS, head="ἑξηκοστῶν\nSixtieths", ruled_places=True),
]
table = Table("chords", "arc_degrees", "περιφερειῶν\nArcs", block=3)
title = "Κανόνιον τῶν ἐν κύκλῳ εὐθειῶν"
section = tabulate(table, title, arcs, columns, rows_per_panel=45, side_by_side=2)
ruled = Style(typeface="garamond", type_size=11, column_rules="double", block_rules="thin")
book = Book("chords", "Table of Chords", [section], subtitles=[title], style=ruled)
