"""The `Partition` that users hold can also check, expand and display itself.

The lower packages pass around `doobcore.partition.Partition`, which is only data, so that the
checker reaches none of our arithmetic through it. `public_partition` adds the methods on the way
out. They import the checker when they are called, since `construct` does not need it.
"""

import contextlib
from functools import cached_property
from typing import Any

import numpy as np

from doobcodes.render.html import fill
from doobcodes.render.text import group_name
from doobcore import partition as data
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.graph import graph_name
from doobcore.question import Params
from doobcore.runtime.errors import DoobError
from doobcore.runtime.limits import require_memory

_BYTES_PER_ELEMENT = 200
"""An element takes a Python string, a place in a tuple, and a share of the arrays behind them."""
_QUICK_BLOCKS, _QUICK_BITS = 60_000, 18
"""A repr checks the partition only where that takes a moment: up to this many base blocks under
xi, and otherwise on a module of up to 2 to this many elements."""
_DISPLAYED_BLOCKS = 6


class Partition(data.Partition):
    """A partition is given by a group and one block from each of its orbits.

    Nothing here says that the images of those blocks do form a partition: `certify` decides that.
    The arrays hold elements as integers, with Z4 coefficient i in bits 2i and 2i + 1, and the Z2
    coordinates after those. `blocks` gives digits instead, and `load` takes them.

    Args:
        delta: The number of Z4 factors of the module.
        polynomial: The ring's polynomial from the constant term on, or None.
        symmetry: The group's generators: expressions such as "xi", or matrices that act on columns.
        sixtuples: A row (a, b) stands for {±a, ±b, ±(a + b)}.
        triples: An entry c stands for {c, 2c, -c}.
        order2_triples: A row (a, b) stands for {a, b, a + b}, all of order 2.
        gamma: The number of Z2 factors.

    Attributes:
        listed: The number of base blocks, which are the blocks in those arrays.

    Example:
        >>> from doobcodes import construct
        >>> partition = construct(3)
        >>> partition.m, partition.n, partition.listed
        (7, 7, 2)
    """

    @cached_property
    def _params(self) -> Params:
        from certify.codes.claims import check

        facts = check(self)
        return facts.m, facts.n_prime, facts.n_double_prime

    @property
    def m(self) -> int:
        """Check the partition, and return the m of D(m,n). A bad one raises `InvalidError`."""
        return self._params[0]

    @property
    def n(self) -> int:
        """Check the partition, and return the n of D(m,n), which counts both kinds of triple."""
        return sum(self._params[1:])

    def blocks(self) -> list[tuple[str, ...]]:
        """Check the partition, and return every block in the order of the coordinates.

        An element is a string of digits, the constant term first.

        Example:
            >>> from doobcodes import construct
            >>> blocks = construct(3).blocks()
            >>> len(blocks), blocks[7]
            (14, ('100', '200', '300'))
        """
        from doobcodes.codes.layout import layout_of, members

        size = 4**self.delta * 2**self.gamma
        require_memory(_BYTES_PER_ELEMENT * size, f"a list of {size - 1:,} elements")
        layout = layout_of(self)
        module = layout.module
        characters = module.digits(members(module, layout.all_pairs())) + ord("0")
        texts = np.ascontiguousarray(characters).view(f"S{module.rank}")[..., 0].astype(str)
        return [tuple(dict.fromkeys(block)) for block in texts.tolist()]  # A triple has each twice.

    def _title(self) -> str:
        title = f"Partition of {data.module_name(self.delta, self.gamma)}"
        small = 2 * self.delta + self.gamma <= _QUICK_BITS
        if not small and not ("xi" in self.symmetry and self.listed <= _QUICK_BLOCKS):
            return title
        try:
            return f"{title} for {graph_name(*self._params)}"
        except DoobError:
            return f"{title}, which does not pass `certify`"

    def _facts(self) -> dict[str, str]:
        facts = {"symmetry": group_name([data.symmetry_json(entry) for entry in self.symmetry])}
        if self.polynomial:
            facts["polynomial"] = format_polynomial(self.polynomial)
        return facts | {"base blocks": f"{self.listed:,}"}

    def __repr__(self) -> str:
        facts = "; ".join(f"{name}: {value}" for name, value in self._facts().items())
        return f"<{self._title()}; {facts}>"

    def _repr_html_(self) -> str:
        from doobcodes.codes.notation import HEADER, base_block_rows, table_lines

        shown: dict[str, Any] = {"title": self._title(), "facts": self._facts()}
        with contextlib.suppress(DoobError):  # The polynomial may define no ring, and so no xi.
            shown["rows"] = table_lines(base_block_rows(self, _DISPLAYED_BLOCKS))
        return fill("notebook.html", header=HEADER, **shown)


def public_partition(partition: data.Partition) -> Partition:
    """Return the same partition as an object of the public class. The arrays are shared."""
    return partition if isinstance(partition, Partition) else Partition(**vars(partition))
