"""The sizes up to which the items of a question are found, and the refusal of larger ones."""

from functools import lru_cache

import numpy as np

from doobcore.arithmetic.group_order import symmetry_matrices
from doobcore.arithmetic.groups import closure
from doobcore.arithmetic.module import Module
from doobcore.arithmetic.submodules import fixed_sequence, whole_sequence
from doobcore.partition import frobenius_step, module_name
from doobcore.question import Question
from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import Deadline, require_memory
from solver.orbits.fibres import Fibres

MAX_MODEL_BITS = 20
"""A complete model tries each element as a mate for each item, so it takes no larger module."""
MAX_TABLE_BITS = 24
"""A module of up to so many bits is searched under any group, even the trivial one."""
MAX_BITS, _MAX_RANK = 32, 20
"""The local search keeps an element in 32 bits, and a fibre has 2^rank points."""
_MAX_ITEMS, _MAX_PLACES = 1 << 20, 1 << 25
"""In a larger module than 2^24, so many items or places take about half a minute and 1 GB."""
_SAMPLED_PLACES = 1 << 20
"""The items are estimated from so many places, which takes about a second."""
_MAX_LISTED = 1024
"""The items of a group of up to this order are counted exactly, which takes under a second."""
_BYTES_PER_ELEMENT = 80
"""A search with no group takes at most so much memory for each element."""
_BYTES_PER_NECKLACE = 100
"""A search under <xi, frobenius^k> takes at most so much memory for each item."""
_BYTES_PER_ITEM, _BYTES_PER_PLACE = 1000, 20
"""A search in a larger module than 2^24 takes at most so much memory for each item and place."""


def fits_table(delta: int, gamma: int, bits: int = MAX_TABLE_BITS) -> bool:
    """Return whether the module has at most 2^bits elements."""
    return 2 * delta + gamma <= bits


def require_table(delta: int, gamma: int, job: str, bits: int = MAX_TABLE_BITS) -> None:
    """Refuse a module with more than 2^bits elements, and name the job that it is too large for."""
    if not fits_table(delta, gamma, bits):
        raise InputError(
            f"{module_name(delta, gamma)} has 2^{2 * delta + gamma} elements; "
            f"the limit for {job} is 2^{bits}"
        )


def require_fibres(delta: int, gamma: int, job: str) -> None:
    """Refuse a module that is too large for `Fibres` under any group, and name the job."""
    require_table(delta, gamma, job, MAX_BITS)
    if delta + gamma > _MAX_RANK:
        require_table(delta, gamma, f"{job}, when delta + gamma is over {_MAX_RANK},")


def _exact_count(module: Module, question: Question) -> int | None:
    """Count the items of a small group by Burnside's lemma. Return None if the group is larger."""
    negation = np.diag(module.moduli - 1)
    group = closure(module, [*symmetry_matrices(question), negation], _MAX_LISTED + 1).matrices
    if len(group) > _MAX_LISTED:
        return None
    bits = whole_sequence(module)
    images = module.pack(module.digits(np.array(bits)) @ group.swapaxes(1, 2))
    fixed = sum(1 << len(fixed_sequence(module, bits, row)) for row in images.tolist())
    return fixed // len(group) - 1


@lru_cache(maxsize=1)
def _items_and_bases(question: Question) -> tuple[int, bool, int]:
    """Return the number of items, whether that is exact, and the number of base fibres."""
    module = Module(question.delta, question.gamma)
    fibres = Fibres(module, symmetry_matrices(question), Deadline())
    exact = _exact_count(module, question)
    return exact or fibres.estimated_count(_SAMPLED_PLACES), bool(exact), len(fibres.bases)


def _require_few_items(question: Question) -> None:
    name, rank = module_name(question.delta, question.gamma), question.delta + question.gamma
    items, is_exact, bases = _items_and_bases(question)
    count = f"{items:,}" if is_exact else f"about {int(float(f'{items:.2g}')):,}"
    leaves = f"this group leaves {count} items (orbits, with -1) in {name}"
    if items > _MAX_ITEMS:
        raise InputError(
            f"{leaves}; past 2^{MAX_TABLE_BITS} elements the limit is {_MAX_ITEMS:,}, "
            "so give a larger group"
        )
    if bases << rank > _MAX_PLACES:
        raise InputError(
            f"{leaves}, and {bases:,} orbits modulo 2; the limit for those is "
            f"{_MAX_PLACES >> rank:,}, so give a group that is larger modulo 2"
        )
    size = _BYTES_PER_ITEM * items + _BYTES_PER_PLACE * (bases << rank)
    require_memory(size, f"a search on {name}")


def require_orbits(question: Question, *, table: bool) -> None:
    """Refuse a question whose `Blocks`, or a search on them, would not fit."""
    delta, gamma = question.delta, question.gamma
    if table:
        require_table(delta, gamma, "a complete model", MAX_MODEL_BITS)
    elif step := frobenius_step(delta, gamma, question.symmetry):
        items = 2 ** (delta - 1) * step // delta
        require_memory(_BYTES_PER_NECKLACE * items, f"a search at delta = {delta}")
        return
    if fits_table(delta, gamma):
        size = _BYTES_PER_ELEMENT * 4**delta * 2**gamma
        require_memory(size, f"a search on {module_name(delta, gamma)}")
    else:
        require_fibres(delta, gamma, "a group other than <xi, frobenius^k>")
        _require_few_items(question)
