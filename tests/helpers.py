"""Shared helpers. The oracles here work on digit tuples, straight from the definitions."""

import functools
import itertools
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

from doobcore.arithmetic.module import Module
from doobcore.runtime.errors import InputError

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
DOOB = [sys.executable, "-m", "doobcodes"]


def sample(name="delta5.json"):
    return json.loads((DATA / name).read_text())


def write_json(path, document):
    Path(path).write_text(json.dumps(document))
    return path


def tool(name):
    """An outside program. Only CI insists on having it."""
    if path := shutil.which(name):
        return path
    if os.environ.get("CI"):
        pytest.fail(f"{name} is not installed")
    pytest.skip(f"{name} is not installed")


def run(command, **options):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)


@st.composite
def automorphisms(draw, delta, gamma=0):
    """Every automorphism is a permutation times a lower and an upper triangular one."""
    rank = delta + gamma
    entries = draw(st.binary(min_size=rank**2, max_size=rank**2))
    entries = np.array(list(entries)).reshape(rank, rank) % 4
    entries[:delta, delta:] &= 2
    identity = np.eye(rank, dtype=int)
    lower, upper = np.tril(entries, -1) | identity, np.triu(entries) | identity
    rows = draw(st.permutations(range(delta))) + draw(st.permutations(range(delta, rank)))
    matrix = (lower @ upper)[rows] % 4
    matrix[delta:] &= 1
    return matrix


def random_automorphism(random, delta, gamma=0):
    while True:
        matrix = random.integers(4, size=(delta + gamma, delta + gamma))
        matrix[:delta, delta:] &= 2
        matrix[delta:] &= 1
        try:
            Module(delta, gamma).check_automorphism(matrix.tolist(), "")
        except InputError:
            continue
        return matrix


def random_small_element(random, delta, gamma=0):
    """An automorphism of prime order."""
    moduli = np.array([4] * delta + [2] * gamma)[:, None]
    while True:
        powers = [random_automorphism(random, delta, gamma)]
        while not np.array_equal(powers[-1], np.eye(delta + gamma)):
            powers.append(powers[-1] @ powers[0] % moduli)
        primes = [p for p in (2, 3, 5, 7, 31) if len(powers) % p == 0]
        if primes:
            return powers[len(powers) // random.choice(primes) - 1]


@functools.cache
def all_automorphisms(delta, gamma=0):
    rank = delta + gamma
    choices = [
        (0, 1) if i >= delta else (0, 2) if j >= delta else range(4)
        for i in range(rank)
        for j in range(rank)
    ]
    matrices = np.array(list(itertools.product(*choices))).reshape(-1, rank, rank)
    return matrices[np.rint(np.linalg.det(matrices)) % 2 == 1]


def block_set(code):
    """The blocks of a `Code`, as sets of syndromes."""
    columns, blocks = code.check_matrix().T.astype(int), set()
    paired = code.m + code.n_prime
    singles = columns[2 * paired :]
    for a, b in [
        *columns[: 2 * paired].reshape(paired, 2, -1),
        *zip(singles, singles, strict=True),
    ]:
        blocks.add(frozenset(tuple(s * x % 4) for x in (a, b, a + b) for s in (1, -1)))
    return blocks


def single_errors(code):
    """All words of weight 1."""
    steps = {"sh": [(0, 1), (1, 0), (1, 1), (0, 3), (3, 0), (3, 3)], "z2": [(0, 1), (1, 0), (1, 1)]}
    steps["k4"] = [(1,), (2,), (3,)]
    errors, position = [], 0
    for kind in ["sh"] * code.m + ["z2"] * code.n_prime + ["k4"] * code.n_double_prime:
        for step in steps[kind]:
            errors.append(np.zeros(code.length, np.uint8))
            errors[-1][position : position + len(step)] = step
        position += len(step)
    return np.array(errors)


def word_moduli(code):
    return np.array([4] * 2 * code.m + [2] * 2 * code.n_prime + [4] * code.n_double_prime)
