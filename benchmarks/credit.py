"""The sample that stock is credited with stopping at. Each doubt is settled in its favour."""

from bisect import bisect_left
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from finbank.cases.convergence import MEAN_TOLERANCE, TOLERANCE, averaging_window


def first_within(histories: ArrayLike, tolerance: float = TOLERANCE) -> int:
    """From where every history stays at its last value."""
    values = np.asarray(histories)
    outside = (np.abs(values / values[:, -1:] - 1) > tolerance).any(axis=0)
    return int(np.flatnonzero(outside).max(initial=-1)) + 1


def first_mean_within(histories: ArrayLike) -> int:
    """From where every history stays at its last value, or its mean at its last mean."""
    values = np.asarray(histories)
    counts = range(1, values.shape[1] + 1)
    means = np.stack([values[:, averaging_window(count)].mean(axis=1) for count in counts], 1)
    return min(first_within(values), first_within(means, MEAN_TOLERANCE))


def first_duty_within(first: int, samples: Sequence[int], ratio: Callable[[int], float]) -> int:
    """The sample after the last that is seen to miss the final duty, and `first` at the least.

    Each `ratio` to the final duty costs a heat solve, so `samples` are searched by halves.
    """
    later = [sample for sample in samples if sample >= first]
    missed = bisect_left(later, True, key=lambda sample: abs(ratio(sample) - 1) <= TOLERANCE)
    return later[missed - 1] + 1 if missed else first
