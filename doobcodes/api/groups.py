"""`groups`: the conjugacy classes of groups that admit a code."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from doobcodes.inputs.questions import ModelOptions, make_question, without_symmetry_by_default
from doobcodes.render.progress import status_line
from doobcodes.result import Result
from doobcodes.subgroups.climb import Mode, Searches, climb
from doobcodes.subgroups.every import Every
from doobcodes.subgroups.folder import DIAGRAM, LIST, PAGE, Folder, summary, table
from doobcodes.subgroups.largest import Largest
from doobcodes.subgroups.lattice import Candidate, Lattice, in_folder, lattice_fields
from doobcodes.subgroups.prime_order import PrimeOrder
from doobcodes.surveys.running import worker_count
from doobcore.question import Question
from doobcore.runtime.errors import GaveUpError, InputError
from doobcore.runtime.files import StrPath
from doobcore.runtime.folders import exclusive_folder
from doobcore.runtime.limits import Deadline


def _question(
    delta: int | str, gamma: int | None, params: str | Sequence[int] | None
) -> tuple[Question, list[str]]:
    options: ModelOptions = {"params": params}
    if gamma is not None:
        options["gamma"] = gamma
    return make_question(delta, without_symmetry_by_default(options))


def _mode(question: Question, prime_order: bool, largest: bool, group: Any) -> Mode:
    if prime_order and largest:
        raise InputError("--prime-order and --largest are two questions: give one of them")
    if largest:
        return Largest(question, group)
    if group is not None:
        raise InputError("a group is only the start of a climb to the largest: add --largest")
    return PrimeOrder(question) if prime_order else Every(question)


def _fields(mode: Mode, lattice: Lattice) -> dict[str, Any]:
    question = mode.question
    module = {"delta": question.delta, "gamma": question.gamma, "params": list(question.params)}
    source = {"mode": mode.name, "gap_version": lattice.gap_version}
    return module | source | lattice_fields(lattice)


def _remarks(mode: Mode, lattice: Lattice, stopped: Sequence[str]) -> list[str]:
    remarks = list(stopped)
    if mode.exhaustive and lattice.candidates and not (lattice.finished or lattice.bounded):
        reached = max(candidate.order for candidate in lattice.candidates)
        remarks.append(f"groups of order above {reached} have not been looked at")
    if lattice.cut_short:
        remarks.append(
            f"searches that gave no answer when they were repeated: {lattice.cut_short}; a quicker "
            "machine may list other codes for their groups"
        )
    return remarks + mode.remarks(lattice)


def _write(mode: Mode, lattice: Lattice, folder: Folder, stopped: Sequence[str] = ()) -> None:
    fields = _fields(mode, lattice)
    headlines = summary(fields, mode.subject).splitlines()
    folder.write(fields, headlines + _remarks(mode, lattice, stopped))


def _write_news(mode: Mode, lattice: Lattice, folder: Folder) -> None:
    """Before the end, the files say what is settled only if that is any news."""
    if not folder.has_all_of(_fields(mode, lattice)):
        _write(mode, lattice, folder)


def _message(fields: dict[str, Any], subject: str, remarks: list[str], folder: Path) -> str:
    lines = [summary(fields, subject)]
    if fields["groups"]:
        lines += ["", table(fields["groups"], "maximal", "generators"), ""]
    if fields["undecided"]:
        lines += ["undecided:", "", table(fields["undecided"], "reason"), ""]
    lines += remarks
    lines.append(
        f"{folder / PAGE} links to the certificates, and {folder / DIAGRAM} is the diagram"
    )
    if last := len(fields["groups"]):
        lines.append(f"commands that take a code take that of G{last} as {folder / LIST}#{last}")
    return "\n".join(lines)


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
    log: Callable[[str], None] | None = None,
) -> Result:
    """List the conjugacy classes of groups that contain -1 and admit an additive perfect code.

    The candidates come from GAP: the program `gap`, or else the extra `groups`. Each is searched
    as a case of a survey, so calling this again resumes. A list in `out` that the new one does not
    carry on moves to `out/earlier-N` with its certificates.

    Args:
        delta: The rank of the module, or a graph such as "D(8,1+4)".
        gamma: The number of Z2 factors of the module; none by default.
        params: The block counts (m, n', n''). By default, those with the largest n''.
        prime_order: List only the classes of order 2p, for every prime p. That needs no GAP, and
            takes the paper's family up to delta = 12.
        out: The folder for the tables, the diagram, the codes and the certificates.
        time_limit: Seconds for everything. What is settled by then is delivered.
        jobs: How many searches run at once here. By default, one for each core.
        scheduler: The address of a Dask cluster that runs the searches instead.
        largest: Seek only the largest groups, until the time is up. It takes delta up to 12.
        group: With `largest`, the group to start from, in any form that `search` takes.
        log: With `largest`, it gets a line for each new record.

    Returns:
        The status `done` if `complete` is true, or else `unknown`. Each of `groups` has its
        `order`, `structure`, `generators`, `maximal` and `certificate`. `refuted` has the minimal
        groups that admit no code, `undecided` the rest, and `largest_order` is among `groups`.

    Example:
        >>> from doobcodes import groups
        >>> [group["order"] for group in groups("D(8,1+4)", jobs=1)["groups"]]
        [2, 6]
    """
    deadline = Deadline(time_limit)
    question, notes = _question(delta, gamma, params)
    workers = worker_count(jobs)
    mode = _mode(question, prime_order, largest, group)
    mode.notes += notes
    return climbed(mode, out, deadline, workers, scheduler, log)


def climbed(
    mode: Mode,
    out: StrPath,
    deadline: Deadline,
    workers: int,
    scheduler: str | None = None,
    log: Callable[[str], None] | None = None,
) -> Result:
    """Run or resume the climb of a mode, and write what it settles."""
    lattice, stopped = Lattice(), []
    with exclusive_folder(out) as path, status_line("starting") as show:
        folder = Folder(path)

        def on_record(record: Candidate) -> None:
            if not mode.exhaustive:
                _write_news(mode, lattice, folder)
                if log:
                    log(f"record: order {record.order}, in {path / str(record.certificate)}")

        searches = Searches(mode.question, folder, workers, scheduler, deadline, show, on_record)
        try:
            climb(mode, lattice, searches)
        except GaveUpError as error:
            stopped.append(str(error))
            if deadline.passed():
                stopped.append("the same command with a longer time limit resumes the searches")
        except BaseException:  # Ctrl-C too.
            _write_news(mode, lattice, folder)
            raise
        _write(mode, lattice, folder, stopped)
    fields, remarks = _fields(mode, lattice), _remarks(mode, lattice, stopped)
    notes = mode.notes + folder.notes
    resumed = sum(searches.kept.values())
    details = in_folder(fields, path) | {"out": str(path), "notes": notes, "resumed": resumed}
    if resumed:
        remarks.append(f"answers kept from earlier runs: {resumed}")
    answered = fields["complete"] if mode.exhaustive else fields["groups"] or deadline.passed()
    status = "impossible" if mode.is_impossible else "done" if answered else "unknown"
    message = _message(fields, mode.subject, remarks, path)
    return Result(status, message, details)
