"""One of the caller's sequences, on its way to the solver."""

from __future__ import annotations

import enum
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcis._pieces import Array, Mask, pieces


class Kind(enum.Enum):
    """What a column's values stand for."""

    NUMBERS = enum.auto()
    # The code points of a str.
    CHARACTERS = enum.auto()
    # Codes for labels that are all str, or all bytes. The labels are in no order, and may repeat.
    WORDS = enum.auto()
    # Codes for the labels of ordered categories, whose order is not that of their values.
    CATEGORIES = enum.auto()
    # datetime64 or timedelta64, or objects of which some are those.
    TIMES = enum.auto()
    # datetime64 in UTC, from a sequence with a time zone.
    ZONED_TIMES = enum.auto()
    # timedelta64 since midnight.
    TIMES_OF_DAY = enum.auto()
    OBJECTS = enum.auto()


@dataclass(frozen=True, slots=True)
class Column:
    # As errors give it: "a", or "sequences[2]".
    name: str
    kind: Kind
    # It has one dimension. It may be the caller's own array, so it is never written to.
    values: Array
    # Where each value lies in the caller's sequence, if any have been left out.
    positions: NDArray[np.intp] | None = None
    # How many have been left out.
    left_out: int = 0
    # For WORDS and CATEGORIES, the values that the codes stand for.
    labels: list[Any] | None = None

    @property
    def size(self) -> int:
        """The length of the caller's sequence."""
        return len(self.values) + self.left_out

    def holding(self, kind: Kind, values: Array) -> Column:
        """The same elements, represented in another way."""
        return Column(self.name, kind, values, self.positions, self.left_out)

    def without(self, unwanted: Mask) -> Column:
        count = len(self.values) - np.count_nonzero(unwanted)
        if count == len(self.values):
            return self
        values = np.empty(count, self.values.dtype)
        positions = np.empty(count, np.intp)
        filled = 0
        for piece in pieces(len(self.values)):
            # The slice matters only if another thread is changing the mask.
            kept = piece.start + np.flatnonzero(~unwanted[piece])[: count - filled]
            room = slice(filled, filled + len(kept))
            values[room] = self.values[kept]
            positions[room] = kept if self.positions is None else self.positions[kept]
            filled = room.stop
        left_out = self.left_out + len(self.values) - filled
        return replace(self, values=values[:filled], positions=positions[:filled], left_out=left_out)

    def place(self, index: int) -> str:
        """Names the element that `values[index]` came from."""
        return f"{self.name}[{index if self.positions is None else self.positions[index]}]"

    def restore_positions(self, indices: NDArray[np.intp]) -> None:
        """Turns indices into `values` into positions in the caller's sequence, in place."""
        if self.positions is not None:
            for piece in pieces(len(indices)):
                indices[piece] = self.positions[indices[piece]]

    def spread(self, array: Array, filler: object) -> Array:
        """Turns an element for each of `values` into one for each of the caller's, with `filler` for those left out."""
        if self.positions is None:
            return array
        whole = np.full(self.size, filler, array.dtype)
        for piece in pieces(len(array)):
            whole[self.positions[piece]] = array[piece]
        return whole
