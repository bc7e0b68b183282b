from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self

__all__ = [
    "MAX_LENGTH",
    "VERSION",
    "PrefixTable",
    "Settings",
    "are_readable",
    "count_significant_pairs",
    "length",
    "matrix",
    "prefix_table",
    "rank",
    "read_numbers",
    "significant_pairs",
    "solve",
]

_Arrays: TypeAlias = tuple[NDArray[Any], ...]

MAX_LENGTH: int
VERSION: str

@final
class Settings:
    def __new__(cls, options: Mapping[str, object]) -> Self: ...
    @property
    def key(self) -> Callable[[Any], Any] | None: ...
    @property
    def skips_missing(self) -> bool: ...
    @property
    def wants_bar(self) -> bool: ...
    def with_progress(self, progress: Callable[[float], object]) -> Settings: ...

@final
class PrefixTable:
    def length(self, a_len: int, b_len: int) -> int: ...

def are_readable(sequences: tuple[object, ...]) -> bool: ...
def read_numbers(values: Collection[object]) -> NDArray[Any] | None: ...
def rank(values: Iterable[object], count: int, describe: Callable[[int], str]) -> NDArray[np.uintp]: ...
def length(settings: Settings, sequences: _Arrays) -> int: ...
def solve(settings: Settings, sequences: _Arrays) -> tuple[NDArray[np.intp], ...]: ...
def matrix(settings: Settings, rows: _Arrays, columns: _Arrays | None, lengths: NDArray[np.uint32]) -> None: ...
def significant_pairs(settings: Settings, pair: _Arrays) -> NDArray[np.intp]: ...
def count_significant_pairs(settings: Settings, pair: _Arrays) -> int: ...
def prefix_table(settings: Settings, pair: _Arrays) -> PrefixTable: ...
