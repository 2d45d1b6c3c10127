"""`search` finds an invariant partition, or proves that there is none."""

from collections.abc import Callable
from typing import Any, Unpack

from doobcodes.answers.searching import Run, answer
from doobcodes.codes.partition import Partition
from doobcodes.inputs.questions import ModelOptions, default_caveats, make_question
from doobcodes.result import Result
from doobcore.runtime.files import StrPath, guarded
from doobcore.runtime.limits import Deadline


def search(
    delta: int | str,
    *,
    backend: str = Run.backend,
    strategy: str = Run.strategy,
    seed: int = Run.seed,
    time_limit: float | None = None,
    limit: int | None = None,
    proof: str = "auto",
    dimacs: StrPath | None = None,
    on_question: Callable[[dict[str, Any]], object] | None = None,
    on_found: Callable[[Partition], object] | None = None,
    **model: Unpack[ModelOptions],
) -> Result:
    """Look for a partition that is invariant under a group, or prove that there is none.

    Args:
        delta: The degree of the ring, or a graph such as "D(8,1+4)". With a graph, the defaults
            are no symmetry and any triples.
        backend: The SAT or CP solver: `cadical` or `cpsat`.
        strategy: `complete` solves one model with all blocks, and `staged` a sequence of small
            ones. `hybrid` leaves the easy part to a local search. `auto` chooses.
        seed: The same seed repeats a run.
        time_limit: In seconds. What has been found by then is certified and returned.
        limit: Ask for up to this many distinct partitions, and not just one.
        proof: `drat` asks for a SAT solver's proof of a no, even where a shorter one exists.
        dimacs: A file to write the complete model to, for other SAT solvers.
        on_question: A function that gets the JSON fields of the question before the search starts.
        on_found: A function that gets each partition as soon as it is certified.
        **model: The question, in the keywords below.

    Keyword Args:
        symmetry: The group's generators, such as "xi,frobenius", or "none".
            The default is "xi".
        group: In place of `symmetry`, a list of matrices, or a file that holds them.
        acts_on: `rows` or `columns`, the side on which those matrices act. For a list, the default
            is `columns`. A file needs it unless its notation says which.
        permutation: If true, the group may only permute the code's coordinates.
        poly: The ring's basic primitive polynomial, as text or as coefficients.
        gamma: Search in Z4^delta x Z2^gamma. The default is 0.
        params: The block counts (m, n', n''). The default has the largest n''.
        triples: `teichmuller` prescribes the triples of the powers of xi, and `any` leaves
            them free. The default is `teichmuller` if the group and the counts allow it.

    Returns:
        A result whose status is `found`, with `partitions`, or `impossible`, or `unknown`. The
        first two come with a checked `certificate`. The field `group_order` is the order of the
        group that the generators and -1 generate.

    Example:
        >>> from doobcodes import search
        >>> result = search(5, symmetry="xi,frobenius")
        >>> result.status, result["group_order"], result["claims"]["m"], result["claims"]["n"]
        ('found', 310, 155, 31)
        >>> swap = [[0, 1, 0], [1, 0, 0], [0, 0, 1]]
        >>> search(3, group=[swap], params=(8, 1, 4), triples="any").status
        'impossible'
    """
    deadline = Deadline(time_limit)
    with guarded(dimacs):
        question, notes = make_question(delta, model)
    run, caveats = Run(backend, strategy, seed), default_caveats(question, model)
    return answer(
        question,
        run,
        deadline,
        notes,
        caveats,
        limit=limit,
        proof=proof,
        dimacs=dimacs,
        on_question=on_question,
        on_found=on_found,
    )
