"""Disable each check of both verifiers in turn, and fail unless some test then fails.

    python tests/mutants.py [--only TEXT] [PYTEST ARGUMENTS, by default tests/certify]

The checks are found in the syntax tree of every file under certify/. A check is

- a `raise`, unless it passes an error on or reports an `InternalError`. Its mutant goes on instead.
- a call that is made so that it can refuse, such as `require(...)`, `check_polynomial(...)` or
  `integer(...)`. Its mutant ignores the refusal, and gives back the first argument.
- an operand of `and` or `or`, or a link of `a <= b <= c`, in the condition of one of those. Its
  mutant leaves that operand out.

In the code that checks by orbits, each constant, comparison and index also has mutants that are off
by one. `slips.py` lists that code, and the slips that are harmless.

A copy of the package gets a switch at each check; the source is only read. The tests run once on
that copy, which shows which of them trip which check. Each mutant then meets those tests, the
quickest first, in a forked process, until one fails. That test must pass there without the mutant.

A crash counts as a failure, since a verifier owes every file a verdict and its reason. So does a
test that overruns its time many times over, since that is what a limit prevents; these are listed.

A check that no test can need has the comment `# No test needs this: REASON` on the line above.
"""

import argparse
import ast
import copy
import os
import re
import resource
import shutil
import signal
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

import psutil
import pytest
import slips
from _pytest.runner import runtestprotocol

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = "certify"
MARKER = "# No test needs this"
REASON = re.compile(r":( \S+){3,}")
NO_CHECKS = (
    "__init__",
    "spend",
)  # Work is counted in many places, and any of them meets the limit.
CHECK_NAME = re.compile(r"_?(require|check)(_\w+)?")
# The printed verifier also runs in processes that have no switch.
SWITCH = "getattr(__import__('sys'), 'mutant_switch', lambda _, f, *a, **k: f(*a, **k))"

CONTEXT = 16  # The characters on each side of a slip that tell it from the others.
OVERRUN_FACTOR = 10
OVERRUN_SECONDS = 1.5  # Of CPU time, on top of that multiple.
SPARE_MEMORY = 2**30
PASSED, FAILED, OVERRAN = 0, 1, -signal.SIGPROF


@dataclass
class Check:
    file: str
    line: int
    text: str
    forced: bool | None
    """The truth value that the mutant puts in its place. None for a call."""
    is_slip: bool = False
    excused: bool = False
    tripped_by: set = field(default_factory=set)

    def __str__(self):
        return f"{self.file}:{self.line}: {self.text if self.is_slip else self.text[:110]}"


def called_name(node):
    if not isinstance(node, ast.Call):
        return ""
    return getattr(node.func, "id", None) or getattr(node.func, "attr", "")


def is_refusal(node):
    match node:
        case ast.Raise(exc=error):
            return error is not None and called_name(error) != "InternalError"
        case ast.Expr(ast.Yield(error)):
            return called_name(error).endswith("Error")
    return False


def refusing_functions(trees):
    """For the name of each function that itself refuses: does it return its first argument?"""
    found = {}
    for function in (node for tree in trees for node in ast.walk(tree)):
        if not isinstance(function, ast.FunctionDef) or function.name in NO_CHECKS:
            continue
        if any(is_refusal(n) or CHECK_NAME.fullmatch(called_name(n)) for n in ast.walk(function)):
            first = function.args.args[0].arg if function.args.args else ""
            returned = ast.unparse(function.body[-1])
            found[function.name] = returned in (f"return {t}({first})" for t in ("int", "list"))
    return found


def operands_in(function):
    """The compound expressions on which the checks of a function depend."""
    assigned = {}
    pending = []
    for node in ast.walk(function):
        match node:
            case ast.Assign([ast.Name(name)], value):
                assigned[name] = value
            case ast.If(test, body, orelse) if any(map(is_refusal, body + orelse)):
                pending.append(test)
            case ast.If(test, [*_, ast.Return()]) if is_refusal(function.body[-1]):
                pending.append(test)
            case ast.Call(args=[condition, *_]) if "require" in called_name(node):
                pending.append(condition)
    compound = set()
    for node in pending:  # The list grows as conditions are taken apart.
        match node:
            case ast.BoolOp(values=values):
                compound.add(node)
                pending += values
            case ast.Compare(ops=[_, _, *_]):
                compound.add(node)
            case ast.UnaryOp(ast.Not(), operand):
                pending.append(operand)
            case ast.Call(ast.Name("all" | "any"), [ast.GeneratorExp(element)]):
                pending.append(element)
            case ast.Name(name) if name in assigned:
                pending.append(assigned.pop(name))
    return compound


class Instrumenter(ast.NodeTransformer):
    """Puts a switch at each check of one file, and appends the check to `checks`."""

    def __init__(self, file, tree, refusing, checks):
        self.file, self.refusing, self.checks = file, refusing, checks
        functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
        self.compound = set().union(*map(operands_in, functions))
        self.discarded = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}

    def switch(self, line, text, forced, arguments, keywords=()):
        number = ast.Constant(len(self.checks))
        self.checks.append(Check(self.file, line, text, forced))
        return ast.Call(ast.parse(SWITCH, mode="eval").body, [number, *arguments], list(keywords))

    def operand(self, node, forced):
        text = f"the operand {ast.unparse(node)}"
        return self.switch(node.lineno, text, forced, [ast.Name("bool"), self.visit(node)])

    def visit(self, node):
        if not is_refusal(node):
            return super().visit(node)
        reached = [ast.Name("bool"), ast.Constant(True)]
        return ast.If(self.switch(node.lineno, ast.unparse(node), False, reached), [node], [])

    def visit_BoolOp(self, node):
        if node not in self.compound:
            return self.generic_visit(node)
        neutral = isinstance(node.op, ast.And)
        return ast.BoolOp(node.op, [self.operand(value, neutral) for value in node.values])

    def visit_Compare(self, node):
        if node not in self.compound:
            return self.generic_visit(node)
        whole = ast.unparse(node)
        terms = [self.visit(term) for term in (node.left, *node.comparators)]
        links = []
        for i, op in enumerate(node.ops):
            link = [ast.Name("bool"), ast.Compare(terms[i], [op], [terms[i + 1]])]
            links.append(self.switch(node.lineno, f"link {i + 1} of {whole}", True, link))
        return ast.BoolOp(ast.And(), links)

    def visit_Call(self, node):
        name, text = called_name(node), ast.unparse(node)
        if node in self.discarded:
            is_check = name in self.refusing or CHECK_NAME.fullmatch(name)
        else:
            is_check = self.refusing.get(name, name.startswith("require_"))
        self.generic_visit(node)
        if not is_check:
            return node
        return self.switch(node.lineno, text, None, [node.func, *node.args], node.keywords)


class SlipMaker(ast.NodeTransformer):
    """Puts a switch at each slip in the named functions, and appends the slip to `checks`.

    A slip is described by its function, and by the change marked in its line of source.
    """

    def __init__(self, file, source, tree, checks):
        self.written = set(ast.walk(tree))
        """The nodes of the source, as opposed to those of the other switches."""
        self.file, self.lines, self.checks = file, source.splitlines(), checks
        self.unseen = set(slips.FUNCTIONS.get(file, ()))
        self.function = None

    def visit_FunctionDef(self, node):
        outer = self.function
        if node.name in slips.FUNCTIONS.get(self.file, ()):  # Two classes may share a name.
            self.unseen.discard(node.name)
            self.function = node.name
        node.body = [self.visit(statement) for statement in node.body]
        self.function = outer
        return node

    def describe(self, node, slip):
        line = self.lines[node.lineno - 1].partition("  #")[0]
        before, after = line[: node.col_offset].lstrip(), line[node.end_col_offset :]
        change = f"<{ast.unparse(node)} -> {ast.unparse(slip)}>"
        return f"{self.function}: {before[-CONTEXT:]}{change}{after[:CONTEXT]}".strip()

    def visit(self, node):
        changes = (
            copy.deepcopy(slips.slips_of(node)) if self.function and node in self.written else []
        )
        texts = [self.describe(node, slip) for slip in changes]
        result = node if slips.integer_in(node) is not None else super().visit(node)
        for slip, text in zip(changes, texts, strict=True):
            is_on = ast.parse(f"{SWITCH}({len(self.checks)}, bool, False)", mode="eval").body
            self.checks.append(Check(self.file, node.lineno, text, forced=True, is_slip=True))
            result = ast.copy_location(ast.IfExp(is_on, slip, result), node)
        return result


def excuse_harmless(checks):
    """Excuse the slips that `slips.py` calls harmless. Each of its entries must name one."""
    made = [check for check in checks if check.is_slip]
    harmless = slips.harmless()
    for check in made:
        check.excused = check.text in harmless
    if made and (stale := harmless - {check.text for check in made}):
        sys.exit(f"slips.py excuses a slip that is not made: {min(stale)}")


def excuse(file, source, checks):
    """Apply the markers of one file to its checks."""
    lines = source.splitlines()
    for number, line in enumerate(lines, 1):
        if MARKER not in line:
            continue
        if not REASON.match(line.partition(MARKER)[2]):
            sys.exit(f"{file}:{number}: this marker gives no reason")
        below = number + 1
        while below <= len(lines) and lines[below - 1].lstrip().startswith("#"):
            below += 1
        marked = [check for check in checks if (check.file, check.line) == (file, below)]
        if not marked:
            sys.exit(f"{file}:{number}: no check follows this marker")
        for check in marked:
            check.excused = True


def instrument(root, folder):
    """Copy the packages, which must lie side by side, with a switch at each check."""
    for package in (path.parent for path in root.glob("*/__init__.py")):
        shutil.copytree(package, folder / package.name)
    paths = (folder / PACKAGE).rglob("*.py")
    sources = {path: path.read_text(encoding="utf-8") for path in sorted(paths)}
    trees = {path: ast.parse(source) for path, source in sources.items()}
    refusing = refusing_functions(trees.values())
    checks = []
    for path, tree in trees.items():
        file, before = str(path.relative_to(folder)), len(checks)
        maker = SlipMaker(file, sources[path], tree, checks)
        Instrumenter(file, tree, refusing, checks).visit(tree)
        excuse(file, sources[path], checks)
        maker.visit(tree)
        if maker.unseen:
            sys.exit(f"{file} lacks the function {min(maker.unseen)}, which slips.py names")
        if len(checks) > before:
            statements = map(ast.unparse, ast.fix_missing_locations(tree).body)
            path.write_text("\n\n\n".join(statements) + "\n", encoding="utf-8")
    excuse_harmless(checks)
    return checks


class Trial:
    """The plugin that takes over pytest's loop."""

    def __init__(self, checks, chosen):
        self.checks, self.chosen = checks, chosen
        self.disabled = None
        self.running = None
        self.seconds = {}
        self.passes_in_fork = {}
        self.killers = set()
        self.overran, self.survivors = [], []

    def switch(self, number, function, /, *arguments, **keywords):
        check = self.checks[number]
        if check.forced is not None:
            value = function(*arguments)
            if value != check.forced:
                check.tripped_by.add(self.running)
            return check.forced if check is self.disabled else value
        try:
            return function(*arguments, **keywords)
        except Exception:
            check.tripped_by.add(self.running)
            if check is not self.disabled:
                raise
            return arguments[0]

    def run_forked(self, test, disabled):
        if child := os.fork():
            return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        outcome = FAILED
        try:
            self.disabled = disabled
            test.config.option.tbstyle = "no"
            memory = psutil.Process().memory_info().vms + SPARE_MEMORY
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
            allowed = OVERRUN_FACTOR * self.seconds[test] + OVERRUN_SECONDS
            signal.setitimer(signal.ITIMER_PROF, allowed)
            reports = runtestprotocol(test, log=False, nextitem=test.session)
            outcome = FAILED if any(report.failed for report in reports) else PASSED
        finally:
            os._exit(outcome)

    def try_mutant(self, check):
        tests = sorted(check.tripped_by - {None}, key=self.seconds.get)
        if check.is_slip:  # Most tests reach it, and few of them would notice it.
            tests.sort(key=lambda test: test not in self.killers)
        for test in tests:
            outcome = self.run_forked(test, check)
            if outcome == PASSED:
                continue
            if test not in self.passes_in_fork:
                self.passes_in_fork[test] = self.run_forked(test, None) == PASSED
            if self.passes_in_fork[test]:
                self.killers.add(test)
                return outcome
        return PASSED

    def pytest_sessionstart(self):
        """A property test stops at its first failure: nobody reads the shrunk example."""
        import hypothesis  # Not before pytest has loaded it as a plugin.

        phases = [hypothesis.Phase.explicit, hypothesis.Phase.generate]
        hypothesis.settings.register_profile("unshrunk", hypothesis.settings(), phases=phases)
        hypothesis.settings.load_profile("unshrunk")

    def pytest_runtestloop(self, session):
        for test in session.items:
            self.running, start = test, time.process_time()
            # With the session as the next item, its fixtures stay for the mutants.
            test.ihook.pytest_runtest_protocol(item=test, nextitem=session)
            self.seconds[test] = time.process_time() - start
        if session.testsfailed:
            return True
        for check in self.chosen:
            outcome = self.try_mutant(check)
            if outcome == PASSED:
                self.survivors.append(check)
            elif outcome == OVERRAN:
                self.overran.append(check)
        return True


def main(arguments):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0], allow_abbrev=False)
    parser.add_argument("--only", default="", help="only the files whose path holds this text")
    parser.add_argument("--root", type=Path, default=ROOT, help="another checkout")
    options, tests = parser.parse_known_args(arguments)
    with tempfile.TemporaryDirectory() as folder:
        checks = instrument(options.root, Path(folder))
        selected = [check for check in checks if options.only in check.file]
        chosen = [check for check in selected if not check.excused]
        if not chosen:
            sys.exit("found no checks")
        trial = Trial(checks, chosen)
        sys.path.insert(0, folder)
        sys.mutant_switch = trial.switch
        tests = tests or [str(options.root / "tests" / PACKAGE)]
        if pytest.main(["-q", "-p", "no:cacheprovider", *tests], plugins=[trial]):
            sys.exit("the tests fail with no check disabled")

    for check in trial.overran:
        print(f"a test overruns without {check}")
    for check in trial.survivors:
        print(f"NO TEST {'NEEDS' if check.tripped_by else 'TRIPS'} {check}")
    needed, excused = len(chosen) - len(trial.survivors), len(selected) - len(chosen)
    print(f"{needed} of {len(chosen)} checks are needed by a test; {excused} more give a reason")
    return 1 if trial.survivors else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
