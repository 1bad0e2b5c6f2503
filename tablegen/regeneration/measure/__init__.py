"""Measures a scanned page as a compositor would: its rules, leaders, types and lines.

Lengths are pixels of the straightened page, where the digits of its tables are TYPE_PX high.
"""
