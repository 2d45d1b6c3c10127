"""Local refutations straight from the definitions, on digit tuples, and ways to forge them."""

import itertools
from functools import cache

import numpy as np
from helpers import automorphisms, random_automorphism
from hypothesis import strategies as st
from pysat.card import CardEnc
from pysat.solvers import Cadical195

from doobcodes.inputs.questions import make_question
from doobcore.question import params_for

MODULES = ((2, 0), (3, 0), (3, 0), (2, 2))
SWAP_3 = [{"matrix": [[0, 1, 0], [1, 0, 0], [0, 0, 1]]}]
SWAP_4 = [{"matrix": [[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]}]


def question_of(delta, **options):
    return make_question(delta, options)[0]


def text(x):
    return "".join(map(str, x))


def digits(word):
    return tuple(map(int, word))


def certificate(question, kind="impossible-local", **evidence):
    claims = question.to_json() | {"partition_exists": False}
    header = {"format": "doob-certificate", "version": 1, "kind": kind}
    return header | {"claims": claims, "evidence": {"question": question.to_json(), **evidence}}


def whole_group(question):
    return [{"word": [letter], "power": 1} for letter in range(len(question.symmetry))]


class Oracle:
    """The whole group of a question. It scans the module, and solves no equation."""

    def __init__(self, question):
        self.question = question
        self.moduli = np.array([4] * question.delta + [2] * question.gamma)
        backwards = itertools.product(*map(range, self.moduli[::-1]))
        self.elements = [x[::-1] for x in backwards][1:]  # In the order of the packed integers.
        self.xi = np.eye(len(self.moduli), dtype=int)
        self.xi[: question.delta, : question.delta] = np.eye(question.delta, k=-1)
        self.xi[: question.delta, question.delta - 1] = -np.array(question.polynomial[:-1]) % 4
        self.generators = [self._matrix(entry) for entry in question.symmetry]
        self.group = self._closure(self.generators)
        self.powers_of_xi = {tuple(g[:, 0].tolist()) for g in self._closure([self.xi])}
        self.mates = cache(self._mates)

    def _matrix(self, entry):
        if entry == "frobenius":
            powers = [np.linalg.matrix_power(self.xi, 2 * i) for i in range(self.question.delta)]
            return np.stack([power[:, 0] for power in powers], axis=1) % 4
        return self.xi if entry == "xi" else np.array(entry)

    def _closure(self, generators):
        found = [np.eye(len(self.moduli), dtype=int)]
        seen = {found[0].tobytes()}
        for element in found:
            for product in (element @ g % self.moduli[:, None] for g in generators):
                if product.tobytes() not in seen:
                    seen.add(product.tobytes())
                    found.append(product)
        return np.array(found)

    def images(self, elements):
        """For each element of the group, the list of the images."""
        moved = np.array(elements) @ self.group.transpose(0, 2, 1) % self.moduli
        return [list(map(tuple, rows)) for rows in moved.tolist()]

    def orbit(self, x):
        return frozenset(y for pair in self.images([x, np.negative(x)]) for y in pair)

    def has_order_4(self, x):
        return any(digit % 2 for digit in x[: self.question.delta])

    def block(self, x, y):
        three = np.array([x, y, np.add(x, y)])
        return frozenset(map(tuple, (np.vstack([three, -three]) % self.moduli).tolist()))

    def kind(self, block):
        """The block's place in (m, n', n''), or None."""
        shape = len(block), sum(map(self.has_order_4, block)), all(map(any, block))
        return {(6, 6, True): 0, (3, 0, True): 1, (3, 2, True): 2}.get(shape)

    def admissible(self, block):
        question, kind, members = self.question, self.kind(block), list(block)
        if kind is None or not question.params[kind]:
            return False
        if question.triples == "teichmuller" and bool(block & self.powers_of_xi) != (kind == 2):
            return False
        meeting = [image for image in self.images(members) if block & set(image)]
        if question.permutation:
            return all(image == members for image in meeting)
        return all(set(image) == block for image in meeting)

    def _mates(self, x):
        """The least mate of each admissible block through x, in order."""
        first = {}
        for y in self.elements:
            first.setdefault(self.block(x, y), y)
        return [y for block, y in first.items() if self.admissible(block)]

    def representatives(self):
        return list({self.orbit(x): x for x in self.elements}.values())

    def partition(self):
        """The blocks of one invariant partition, if CaDiCaL soon finds one; else None."""
        options = {}  # One orbit of blocks for each set of elements that an orbit covers.
        for x in self.representatives():
            for y in self.mates(x):
                orbit = set(map(frozenset, self.images(list(self.block(x, y)))))
                options[frozenset().union(*orbit)] = orbit
        clauses = []
        for x in self.representatives():
            holders = [number for number, covered in enumerate(options, 1) if x in covered]
            clauses += [holders, *([-a, -b] for a, b in itertools.combinations(holders, 2))]
        orbits = list(options.values())
        triples = [n for n, orbit in enumerate(orbits, 1) for b in orbit if self.kind(b) == 2]
        if [] in clauses or len(triples) < self.question.params[2]:
            return None
        if triples:
            clauses += CardEnc.equals(triples, self.question.params[2], len(orbits)).clauses
        with Cadical195(bootstrap_with=clauses) as solver:
            solver.conf_budget(2000)
            if not solver.solve_limited():
                return None
            model = solver.get_model()
        return [b for orbit, value in zip(orbits, model, strict=False) if value > 0 for b in orbit]

    def listing(self, items, others=()):
        """The honest evidence for these elements, but for the proof."""
        return {
            "subgroup": whole_group(self.question),
            "items": [text(x) for x in items],
            "others": [text(x) for x in others],
            "blocks": [[text(y) for y in self.mates(x)] for x in items],
        }


def cyclic_question(delta, gamma, matrix, choose, is_pure):
    """A cyclic group of small order, any parameters but n'' = 1, and sometimes pure."""
    moduli = np.array([4] * delta + [2] * gamma)[:, None]
    powers = [matrix]
    while not np.array_equal(powers[-1], np.eye(delta + gamma)):
        powers.append(powers[-1] @ powers[0] % moduli)
    orders = [order for order in range(2, 9) if len(powers) % order == 0] or [len(powers)]
    generator = powers[len(powers) // choose(orders) - 1]
    triples = choose([k for k in range(2**delta - 1, -1, -3) if k != 1])
    return question_of(
        delta,
        gamma=gamma,
        group=[{"matrix": generator.tolist()}],
        params=params_for(delta, gamma, int(triples)),
        permutation=is_pure(),
        triples="any",
    )


@st.composite
def questions(draw, modules=MODULES):
    module = draw(st.sampled_from(modules))
    matrix = draw(automorphisms(*module))

    def choose(choices):
        return draw(st.sampled_from(choices))

    return cyclic_question(*module, matrix, choose, lambda: choose([False] * 3 + [True]))


def random_question(random, modules=MODULES):
    """For a fixed stock of questions."""
    module = modules[random.integers(len(modules))]
    matrix = random_automorphism(random, *module)
    return cyclic_question(*module, matrix, random.choice, lambda: bool(random.random() < 0.25))


@cache
def satisfiable(count=24):
    """Oracles of questions that have a partition, each with one."""
    random = np.random.default_rng(11)
    fixed = [question_of(3), question_of(3, symmetry="xi,frobenius")]
    fixed.append(question_of(3, group=SWAP_3, triples="any"))
    found = []
    while len(found) < count:
        oracle = Oracle(fixed.pop() if fixed else random_question(random))
        if blocks := oracle.partition():
            found.append((oracle, blocks))
    return found
