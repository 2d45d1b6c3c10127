"""`groups`: the conjugacy classes of groups that admit a code."""

from collections.abc import Callable, Sequence
from typing import Any, cast

from doobcodes.api.count import ask_about_all_codes
from doobcodes.inputs.questions import (
    ModelOptions,
    without_symmetry_by_default,
)
from doobcodes.render.progress import status_line
from doobcodes.result import Result
from doobcodes.subgroups import listing
from doobcodes.subgroups.climb import Method, Searches, climb
from doobcodes.subgroups.every.method import Every
from doobcodes.subgroups.largest.method import Largest
from doobcodes.subgroups.lattice import GroupClass, Lattice, in_folder, lattice_fields
from doobcodes.subgroups.listing import DIAGRAM, LIST, PAGE, Fields
from doobcodes.subgroups.prime_order.method import PrimeOrder
from doobcodes.surveys.running import worker_count
from doobcore.question import Question
from doobcore.runtime.errors import GaveUpError, InputError
from doobcore.runtime.files import StrPath, check_writable, guarded, take_notes
from doobcore.runtime.folders import exclusive_folder
from doobcore.runtime.limits import Deadline

_LEAST_FAMILY_DELTA = 4
"""Below this, GAP's climb is quick in the paper's family too, and its list needs no lemma."""


def groups(
    delta: int | str,
    *,
    gamma: int | None = None,
    params: str | Sequence[int] | None = None,
    prime_order: bool = False,
    out: StrPath = "groups",
    time_limit: float | None = 3600,
    jobs: int | None = None,
    scheduler: str | None = None,
    largest: bool = False,
    group: Any = None,
    acts_on: str | None = None,
    log: Callable[[str], None] | None = None,
) -> Result:
    """List the conjugacy classes of groups that contain -1 and admit an additive perfect code.

    In the paper's family from delta = 4 to 9, the groups come from linear algebra, and GAP only
    names them. Elsewhere they come from GAP: the program `gap`, or else the extra `groups`. Each is
    searched as a case of a survey, so calling this again resumes. A different list that is already
    in `out` moves to `out/earlier-N`.

    Args:
        delta: The rank of the module, or a graph such as "D(8,1+4)". A graph that has several
            splits must be given with one, unless `gamma`, `params` or `group` decides it.
        gamma: The number of Z2 factors of the module; none by default.
        params: The block counts (m, n', n''). By default, those with the largest n''.
        prime_order: List only the classes of order 2p, for every prime p. That needs no GAP, and
            takes the paper's family up to delta = 12.
        out: The folder for the tables, the diagram, the codes and the certificates.
        time_limit: Seconds for everything. What is settled by then is delivered.
        jobs: How many searches run at once here. By default, one for each core.
        scheduler: The address of a Dask cluster that runs the searches instead.
        largest: Seek only the largest groups, until the time is up. It takes every split that
            `search` takes under a group of matrices.
        group: With `largest`, the group to start from, in any form that `search` takes.
        acts_on: The side on which the matrices of `group` act, `rows` or `columns`.
        log: With `largest`, it gets a line for each new record.

    Returns:
        The status `done` if `complete` is true, or else `unknown`. Each of `groups` has its
        `order`, `structure`, `generators`, `maximal` and `certificate`. `refuted` has the minimal
        groups that admit no code, `undecided` the rest, and `largest_order` is among `groups`.
        With `largest`, the status is `done` once a group has a code, and `impossible` if the given
        group has none. `group_order` is then the order of the given group.

    Example:
        >>> from doobcodes import groups
        >>> [group["order"] for group in groups("D(8,1+4)", jobs=1)["groups"]]
        [2, 6]
    """
    deadline = Deadline(time_limit)
    workers = worker_count(jobs)
    if prime_order and largest:
        raise InputError("--prime-order and --largest are two questions: give one of them")
    if group is not None and not largest:
        raise InputError("a group is only the start of a climb to the largest: add --largest")
    stated = {"gamma": gamma, "params": params, "group": group, "acts_on": acts_on}
    given = {name: value for name, value in stated.items() if value is not None}
    options = without_symmetry_by_default(cast(ModelOptions, given))
    with guarded():
        question, asked, caveats = ask_about_all_codes(delta, options, deadline)
        method: Method
        if largest:
            method = Largest(question, asked["group_order"])
        else:
            method = PrimeOrder(question) if prime_order else _full_list(question)
        method.notes += asked["notes"] + caveats
        result = _climbed(method, out, deadline, workers, scheduler, log)
    if group is not None:
        result.details["group_order"] = asked["group_order"]
    return result


def _full_list(question: Question) -> Method:
    """Return the method that lists every class of groups for this graph."""
    if question.params[1] or question.delta < _LEAST_FAMILY_DELTA:
        return Every(question)
    from doobcodes.subgroups.family.method import Family  # This loads numba.

    return Family(question)


def _fields(method: Method, lattice: Lattice) -> Fields:
    question = method.question
    module = {"delta": question.delta, "gamma": question.gamma, "params": list(question.params)}
    source = {"mode": method.name, "gap_version": lattice.gap_version}
    return module | source | lattice_fields(lattice)


def _headlines(method: Method, fields: Fields) -> list[str]:
    return [method.refutation] if method.refutation else listing.headlines(fields, method.subject)


def _remarks(method: Method, lattice: Lattice) -> list[str]:
    """Return the lines that say where the list is incomplete, and what it rests on."""
    remarks = []
    if lattice.cut_short:
        remarks.append(
            f"{lattice.cut_short} of the searches gave up at first, so a quicker machine may list "
            "other codes for their groups"
        )
    return remarks + method.remarks(lattice)


def _status(method: Method, fields: Fields) -> str:
    if method.refutation:
        return "impossible"
    is_answered = fields["complete"] if method.exhaustive else fields["groups"]
    return "done" if is_answered else "unknown"


def _climbed(
    method: Method,
    out: StrPath,
    deadline: Deadline,
    workers: int,
    scheduler: str | None,
    log: Callable[[str], None] | None,
) -> Result:
    """Run or resume the climb of a method, and write what it settles."""
    lattice = Lattice()
    stopped: list[str] = []
    with exclusive_folder(out) as folder, status_line("starting") as show:
        for name in (LIST, PAGE, DIAGRAM):
            check_writable(folder / name)

        def write() -> None:
            fields = _fields(method, lattice)
            opening = _headlines(method, fields) + stopped + _remarks(method, lattice)
            listing.write_files(folder, fields, opening)

        def write_any_news() -> None:
            """Before the end, an earlier list gives way only to one that has a new answer."""
            if searches.has_news or not (folder / LIST).exists():
                write()

        def on_record(record: GroupClass) -> None:
            if not method.exhaustive:
                write_any_news()
                if log:
                    log(f"record: order {record.order}, in {folder / str(record.certificate)}")

        searches = Searches(method.question, folder, workers, scheduler, deadline, show, on_record)
        try:
            climb(method, lattice, searches)
        except GaveUpError as error:
            stopped.append(str(error))
            if deadline.passed():
                stopped.append("the same command with a longer time limit resumes the searches")
        except BaseException:  # Ctrl-C too.
            write_any_news()
            raise
        write()
        notes = method.notes + take_notes()
    fields, remarks = _fields(method, lattice), stopped + _remarks(method, lattice)
    if resumed := sum(searches.kept.values()):
        remarks.append(f"earlier runs had already made {resumed} of the searches")
    details = in_folder(fields, folder) | {"out": str(folder), "notes": notes, "resumed": resumed}
    message = listing.message(fields, _headlines(method, fields), remarks, folder)
    return Result(_status(method, fields), message, details)
