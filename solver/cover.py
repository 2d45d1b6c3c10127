"""The exact-cover problem that the back ends take."""

from dataclasses import dataclass

import numpy as np

from doobcore.partition import Ints, Mask


def as_covers(items: Ints) -> Ints:
    """Sort each row of three items, and pad it with -1 in place of repeats."""
    least, greatest = items.min(axis=1), items.max(axis=1)
    middle = items.sum(axis=1) - least - greatest
    has_two = least < greatest
    has_three = (least < middle) & (middle < greatest)
    second = np.where(has_three, middle, np.where(has_two, greatest, -1))
    third = np.where(has_three, greatest, -1)
    return np.stack([least, second, third], axis=1)


@dataclass(frozen=True)
class Cover:
    """Choose options that cover each required item once and each other item at most once."""

    options: Ints
    """Rows of items, padded with -1."""
    required: Mask
    weights: Ints
    target: int = -1
    """If not negative, the weights of the chosen options must add up to this."""

    def options_by_item(self) -> tuple[Ints, Ints]:
        """A list and bounds: the options of item i stand from bounds[i] up to bounds[i + 1]."""
        option, column = np.nonzero(self.options >= 0)
        items = self.options[option, column]
        counts = np.bincount(items + 1, minlength=len(self.required) + 1)
        return option[np.argsort(items, kind="stable")], np.cumsum(counts, out=counts)

    def is_solution(self, chosen: Ints) -> bool:
        if self.target >= 0 and int(self.weights[chosen].sum()) != self.target:
            return False
        items = self.options[chosen]
        times = np.bincount(items[items >= 0], minlength=len(self.required))
        return bool((times <= 1).all() and times[self.required].all())
