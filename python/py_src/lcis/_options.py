"""The keyword options, and the progress bar that one of them asks for. `_native.Settings` checks them."""

from collections.abc import Callable
from typing import Any, Literal, TypedDict, TypeVar

from lcis._native import Settings

Result = TypeVar("Result")


class Options(TypedDict, total=False):
    """The keyword options of every function.

    Attributes:
        order: How each element of the subsequence stands to the one before. The default is "increasing", strictly.
        algorithm: "auto" by default. "duraj" is the paper's, which needs a strict order, and "quadratic" is the dynamic
            program. Both need exactly two sequences. All give the same length.
        threads: The most threads to use: 1 by default, and 0 for every core. The result does not depend on it.
        min_length: A shorter answer comes back as 0, or empty, as soon as a bound shows that it is shorter.
        memory_limit: The most bytes for the solver's scratch memory and result, or None. Copies of inputs that need
            converting do not count. A call that cannot keep to it raises MemoryError.
        key: A function of an element, whose results are compared in place of the elements, as for `sorted`.
        missing: "raise", the default, makes NaN, NaT, None, pd.NA and nulls a ValueError. "skip" leaves them out, and
            indices still count them. Masked elements are always left out.
        progress: True for a tqdm bar, or a function that is given the fraction done, from 0 to 1. Its result is
            ignored. To cancel the call, it can raise an exception.

    >>> lcis.length([3, 2, 2, 1], order="non-increasing")
    4
    >>> lcis.length(["ant", "Bee", "cat"], ["ANT", "bee", "Cat"], key=str.casefold)
    3
    >>> lcis.solve([1.5, None, float("nan"), 2], missing="skip")
    (array([0, 3]),)
    """

    order: Literal["increasing", "non-decreasing", "decreasing", "non-increasing"]
    algorithm: Literal["auto", "duraj", "quadratic"]
    threads: int
    min_length: int
    memory_limit: int | None
    key: Callable[[Any], Any] | None
    missing: Literal["raise", "skip"]
    progress: bool | Callable[[float], object] | None


def run(call: Callable[..., Result], settings: Settings, *arguments: object) -> Result:
    """Makes a native call, under a progress bar if the settings ask for one."""
    if not settings.wants_bar:
        return call(settings, *arguments)
    try:
        from tqdm.auto import tqdm
    except ImportError as error:
        raise ImportError("progress=True needs tqdm: pip install tqdm") from error
    with tqdm(total=100, desc="lcis", bar_format="{l_bar}{bar}| {elapsed}<{remaining}") as bar:
        return call(settings.with_progress(lambda fraction: bar.update(int(100 * fraction) - bar.n)), *arguments)
