"""`groups`: every conjugacy class of groups that admits a code."""

import contextlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from doobcodes.inputs.questions import ModelOptions, make_question, without_symmetry_by_default
from doobcodes.render.progress import status_line
from doobcodes.result import Result
from doobcodes.subgroups.climb import REPEAT_SECONDS, Searches, climb
from doobcodes.subgroups.dialogue import Dialogue
from doobcodes.subgroups.folder import DIAGRAM, LIST, PAGE, SEARCHES, Folder, summary, table
from doobcodes.subgroups.gap import find_gap
from doobcodes.subgroups.lattice import Lattice, in_folder, lattice_fields
from doobcodes.surveys.running import worker_count
from doobcore.graph import graph_name
from doobcore.partition import module_name
from doobcore.question import Question
from doobcore.runtime.errors import GaveUpError, InputError
from doobcore.runtime.files import StrPath
from doobcore.runtime.folders import exclusive_folder
from doobcore.runtime.limits import Deadline

MAX_RANK = 7
"""The way up to groups that are not solvable is known to be complete within GL(7,2)."""


def _question(
    delta: int | str, gamma: int | None, params: str | Sequence[int] | None
) -> tuple[Question, list[str]]:
    options: ModelOptions = {"params": params}
    if gamma is not None:
        options["gamma"] = gamma
    question, notes = make_question(delta, without_symmetry_by_default(options))
    if question.delta + question.gamma > MAX_RANK:
        raise InputError(
            f"{module_name(question.delta, question.gamma)} is too large to list its groups: the "
            f"limit is delta + gamma = {MAX_RANK}. `doob survey` tries the groups that you give"
        )
    return question, notes


def _fields(question: Question, lattice: Lattice) -> dict[str, Any]:
    module = {"delta": question.delta, "gamma": question.gamma, "params": list(question.params)}
    return module | {"gap_version": lattice.gap_version} | lattice_fields(lattice)


def _remarks(lattice: Lattice, stopped: list[str]) -> list[str]:
    remarks = list(stopped)
    if lattice.candidates and not lattice.finished:
        reached = max(candidate.order for candidate in lattice.candidates)
        remarks.append(f"groups of order above {reached} have not been looked at")
    if lattice.cut_short:
        remarks.append(
            f"searches that gave no answer in {REPEAT_SECONDS} s: {lattice.cut_short}; a quicker "
            "machine may list other codes for their groups"
        )
    if lattice.gap_version:
        remarks.append(
            f"the list of candidates rests on GAP {lattice.gap_version}; each code and each "
            "refutation is certified without it"
        )
    return remarks


def _message(fields: dict[str, Any], remarks: list[str], folder: Path) -> str:
    lines = [summary(fields, graph_name(*fields["params"]))]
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
    out: StrPath = "groups",
    time_limit: float | None = 3600,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Result:
    """List the conjugacy classes of groups that contain -1 and admit an additive perfect code.

    The candidates come from GAP: the program `gap`, or else the extra `groups`. Each is searched
    as a case of a survey, so calling this again resumes. A list in `out` that the new one does not
    carry on moves to `out/earlier-N` with its certificates.

    Args:
        delta: The rank of the module, or a graph such as "D(8,1+4)".
        gamma: The number of Z2 factors of the module; none by default.
        params: The block counts (m, n', n''). By default, those with the largest n''.
        out: The folder for the tables, the diagram, the codes and the certificates.
        time_limit: Seconds for everything. What is settled by then is delivered.
        jobs: How many searches run at once here. By default, one for each core.
        scheduler: The address of a Dask cluster that runs the searches instead.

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
    program = find_gap()
    lattice, stopped = Lattice(), []
    with exclusive_folder(out) as path, status_line("starting") as show:
        folder = Folder(path)
        searches = Searches(question, folder, workers, scheduler, deadline, show)
        dialogue = Dialogue(question, program, path / SEARCHES, deadline)
        try:
            with contextlib.closing(dialogue):
                climb(lattice, dialogue, searches)
        except GaveUpError as error:
            stopped.append(str(error))
            if deadline.passed():
                stopped.append("the same command with a longer time limit resumes the searches")
        except BaseException:  # Ctrl-C too. The files say what is settled, if that is any news.
            if not folder.has_all_of(fields := _fields(question, lattice)):
                folder.write(fields, _remarks(lattice, []))
            raise
        fields, remarks = _fields(question, lattice), _remarks(lattice, stopped)
        folder.write(fields, remarks)
    notes += dialogue.notes + folder.notes
    resumed = sum(searches.kept.values())
    details = in_folder(fields, path) | {"out": str(path), "notes": notes, "resumed": resumed}
    if resumed:
        remarks.append(f"answers kept from earlier runs: {resumed}")
    status = "done" if fields["complete"] else "unknown"
    return Result(status, _message(fields, remarks, path), details)
