"""The longest common increasing subsequence (LCIS) of any number of sequences, exactly and fast.

>>> import lcis
>>> lcis.length([1, 3, 5, 2, 4, 6], [1, 2, 5, 4, 6])
4
>>> lcis.solve([1, 3, 5, 2, 4, 6], [1, 2, 5, 4, 6])
(array([0, 3, 4, 5]), array([0, 1, 3, 4]))

`chain` and `scores` are for rows that have an x, a weight or a group besides their value.

A sequence is a NumPy array, a column of pandas, Polars or PyArrow, a list, a tuple, a range, bytes, a str or an
iterator. Values compare as Python compares them, and never through a float that rounds or an integer that wraps.
Indices are positions, from 0. `help(lcis.Options)` lists the keyword options, which every function takes.
"""

from lcis import _native
from lcis._calls import length, matrix, solve
from lcis._options import Options
from lcis._paper import PrefixTable, count_significant_pairs, prefix_table, significant_pairs
from lcis._points import Scores, chain, scores

__all__ = [
    "Options",
    "PrefixTable",
    "Scores",
    "chain",
    "count_significant_pairs",
    "length",
    "matrix",
    "prefix_table",
    "scores",
    "significant_pairs",
    "solve",
]
__version__: str = _native.VERSION
