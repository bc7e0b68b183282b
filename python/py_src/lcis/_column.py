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
    # The codes of a pandas Categorical whose order is not that of its values.
    CATEGORIES = enum.auto()
    # datetime64 or timedelta64, or objects of which some are those.
    TIMES = enum.auto()
    # datetime64 in UTC, from a sequence with a time zone.
    ZONED_TIMES = enum.auto()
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
    # For CATEGORIES, the values that the codes stand for.
    categories: list[Any] | None = None

    def holding(self, kind: Kind, values: Array) -> Column:
        """The same elements, represented in another way."""
        return Column(self.name, kind, values, self.positions)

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
        return replace(self, values=values[:filled], positions=positions[:filled])

    def place(self, index: int) -> str:
        """Names the element that `values[index]` came from."""
        return f"{self.name}[{index if self.positions is None else self.positions[index]}]"

    def restore_positions(self, indices: NDArray[np.intp]) -> None:
        """Turns indices into `values` into positions in the caller's sequence, in place."""
        if self.positions is not None:
            for piece in pieces(len(indices)):
                indices[piece] = self.positions[indices[piece]]
