#!/usr/bin/env python3
"""Check a doobcodes certificate with nothing but Python:  python3 -I THIS_FILE CERTIFICATE

Exit 0: verified. 1: false. 2: unreadable, or too large for this program.
For the certificate of a code, read down to `check_partition`, and then `verify`.
An element of Z4^d x Z2^g is an integer with two bits for each Z4 digit, then one for each Z2.
"""

from __future__ import annotations

import hashlib
import io
import json
import re
import struct
import sys
import zipfile
from collections.abc import Callable, Iterable
from math import gcd
from pathlib import Path
from typing import Any

Map = Callable[[int], int]
Block = frozenset[int]


class FalseClaimError(Exception):
    """The certificate states something false."""


def need(condition: object, otherwise: str) -> None:
    if not condition:
        raise FalseClaimError(otherwise)


def readable(condition: object, otherwise: str) -> None:
    if not condition:
        raise ValueError(otherwise)


def whole(value: Any, low: int, high: int) -> int:
    readable(type(value) is int and low <= value <= high, f"{value!r:.40} is not in {low}..{high}")
    return int(value)


def same(stated: Any, derived: Any, what: str) -> None:
    """Compare as JSON text, where 1, 1.0 and true differ."""
    texts = [json.dumps(value, sort_keys=True) for value in (stated, derived)]
    need(texts[0] == texts[1], f"{what} should be {texts[1]:.600}")


def fields(value: Any, *names: str) -> list[Any]:
    found = [value[name] for name in names]
    need(len(value) == len(names), f"a field besides {names} is unknown")
    return found


def beside(reference: Any, folder: Path) -> bytes:
    name, digest = fields(reference, "file", "sha256")
    readable(re.fullmatch(r"\w[\w.-]*", name), "evidence must lie beside the certificate")
    data: bytes = (folder / name).read_bytes()
    same(digest, hashlib.sha256(data).hexdigest(), f"the digest of {name}")
    return data


def lines(value: Any, folder: Path) -> list[str]:
    readable(isinstance(value, (dict, list)), "expected lines or a file")
    return beside(value, folder).decode().splitlines() if isinstance(value, dict) else value


def read_npz(data: bytes) -> dict[str, Any]:
    """A partition in the binary form, as doobcodes writes it."""
    result: dict[str, Any] = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            raw = archive.read(name)
            header, body = raw[10:128].decode(), raw[128:]
            values: list[Any]
            if width := re.search(r"'<U(\d+)'", header):
                words = [
                    w.rstrip("\0") for w in re.findall(f".{{{width[1]}}}", body.decode("utf-32-le"))
                ]
                values = [json.loads(w) if w.startswith("{") else w for w in words]
            else:
                readable(re.search("'<[iu]8', 'fortran_order': False", header), "unknown array")
                values = list(struct.iter_unpack("<2Q" if ", 2)" in header else "<Q", body))
                values = [list(v) if len(v) == 2 else v[0] for v in values]
            result[name[:-4]] = values[0] if "()" in header else values
    return result


class Module:
    """Z4^d x Z2^g. With a polynomial h, the first factor is the ring Z4[x] / (h)."""

    def __init__(self, d: int, g: int = 0, h: Any = None) -> None:
        self.d, self.g, self.size = d, g, 4**d * 2**g
        self.low: int = (4**d - 1) // 3
        self.basis = [4**i for i in range(d)] + [4**d * 2**j for j in range(g)]
        self.powers: list[int] = []  # 1, xi, xi^2, ...
        if h is not None:
            readable(len(h) == d + 1 and d <= 21, "h must have degree delta, at most 21 here")
            need(whole(h[d], 0, 3) == 1, "the polynomial is not monic")
            xi = self.linear([*self.basis[1:d], self.pack([-whole(c, 0, 3) for c in h[:d]])])
            x = 1
            for _ in range(2**d - 1):
                self.powers.append(x)
                x = xi(x)
            self.log = {x & self.low: i for i, x in enumerate(self.powers)}
            need(x == 1 and len(self.log) == 2**d - 1, "the polynomial is not basic primitive")

    def add(self, a: int, b: int) -> int:
        return a ^ b ^ (a & b & self.low) << 1

    def neg(self, a: int) -> int:
        return a ^ (a & self.low) << 1

    def pack(self, digits: Iterable[int]) -> int:
        return sum(c % (4 if i < self.d else 2) * self.basis[i] for i, c in enumerate(digits))

    def parse(self, text: Any) -> int:
        if isinstance(text, int):
            return whole(text, 0, self.size - 1)
        readable(
            re.fullmatch(f"[0-3]{{{self.d}}}[01]{{{self.g}}}", text), f"bad element {text:.40}"
        )
        return self.pack(map(int, text))

    def text(self, x: int) -> str:
        return "".join(str(x // b % (4 if i < self.d else 2)) for i, b in enumerate(self.basis))

    def block(self, a: int, b: int) -> Block:
        """{±a, ±b, ±(a+b)}. It has three elements if b = a, or if a and b have order 2."""
        return frozenset(y for x in (a, b, self.add(a, b)) for y in (x, self.neg(x)))

    def kind(self, block: Block) -> str | None:
        shape = len(block - {0}), sum(x & self.low != 0 for x in block)
        return {(6, 6): "sixtuples", (3, 0): "order2_triples", (3, 2): "triples"}.get(shape)

    def linear(self, images: list[int]) -> Map:
        """The map with these images of the basis, by one table for each half of the bits."""
        bits = [y for x in images[: self.d] for y in (x, self.add(x, x))] + images[self.d :]
        cut, tables = len(bits) // 2, ([0], [0])
        for i, image in enumerate(bits):
            tables[i >= cut].extend([self.add(x, image) for x in tables[i >= cut]])
        return lambda x: self.add(tables[0][x & (1 << cut) - 1], tables[1][x >> cut])

    def automorphism(self, entry: Any) -> Map:
        if isinstance(entry, str):
            name, k = word(entry)
            logs = [i + k if name == "xi" else i << k % self.d for i in range(self.d)]
            return self.linear(
                [self.powers[i % (2**self.d - 1)] for i in logs] + self.basis[self.d :]
            )
        (rows,) = fields(entry, "matrix")
        readable([len(row) for row in rows] == [len(self.basis)] * len(self.basis), "bad matrix")
        readable(self.size <= 2**22, "too large for this verifier")
        images = [self.pack(whole(row[j], 0, 3) for row in rows) for j in range(len(rows))]
        need(not any(x & self.low for x in images[self.d :]), "a matrix is no homomorphism")
        move = self.linear(images)
        need(all(map(move, range(1, self.size))), "a matrix is not invertible")
        return move

    def orbits(self, moves: list[Map]) -> list[int]:
        """The least element of each element's orbit."""
        least = [-1] * self.size
        for start in range(self.size):
            queue = [start]
            for x in queue:
                if least[x] < 0:
                    least[x] = start
                    queue += [move(x) for move in moves]
        return least

    def shift(self, x: int) -> int:
        """The k for which xi^-k x is 2 or has residue 1: one element of each orbit of xi."""
        return self.log[x & self.low or x >> 1]

    def unshift(self, x: int, k: int) -> int:
        """xi^-k x, from x = s + 2t with s and t powers of xi or 0."""
        s = self.powers[self.log[x & self.low]] if x & self.low else 0
        first = self.powers[self.shift(s) - k] if s else 0
        second = self.powers[self.shift(x ^ s) - k] if x != s else 0
        return first ^ self.add(second, second)


def word(text: str) -> tuple[str, int]:
    readable(re.fullmatch(r"(xi|frobenius)(\^-?[0-9]{1,18})?", text), f"unknown word {text:.40}")
    name, _, power = text.partition("^")
    return name, int(power or 1)


def code_claims(d: int, g: int, m: int, n1: int, n2: int) -> dict[str, Any]:
    sizes = {"delta": d, "gamma": g, "m": m, "n": n1 + n2, "n_prime": n1, "n_double_prime": n2}
    return {**sizes, "partition": True, "perfect": True, "size_log4": 2 * m + n1 + n2 - d - g // 2}


def check_partition(p: Any) -> dict[str, Any]:
    """Close the blocks under the group, and see that each element gets exactly one.

    If the group holds xi, only one element of each orbit of xi is kept, with its block.
    """
    known = "format version delta gamma polynomial symmetry triples order2_triples sixtuples"
    need(set(p) <= set(known.split()), "the partition has an unknown field")
    same([p["format"], p["version"]], ["doob-partition", 1], "the partition's format")
    d, symmetry = whole(p["delta"], 2, 31), p["symmetry"]
    readable(isinstance(symmetry, list), "symmetry must be a list")
    ring, n = Module(d, whole(p.get("gamma", 0), 0, 18), p.get("polynomial")), 2**d - 1
    words = [word(entry) for entry in symmetry if isinstance(entry, str)]
    by_xi = len(words) == len(symmetry) and not ring.g
    by_xi &= gcd(n, *(k for name, k in words if name == "xi")) == 1
    readable(by_xi or ring.size <= 2**22, "too large for this verifier")
    moves = [ring.automorphism(entry) for entry in symmetry]

    queue = []
    for kind in ("sixtuples", "order2_triples", "triples"):
        readable(isinstance(p.get(kind, []), list), f"{kind} must be a list")
        for row in p.get(kind, []):
            a, b = (row, row) if kind == "triples" else row
            queue.append(ring.block(ring.parse(a), ring.parse(b)))
            need(ring.kind(queue[-1]) == kind, f"{row} is not of the type {kind}")
    owner: dict[int, Block] = {}
    while queue:
        block, before = queue.pop(), len(owner)
        for x in block:
            k = ring.shift(x) if by_xi else 0
            moved = frozenset(ring.unshift(y, k) for y in block) if k else block
            kept = ring.unshift(x, k) if k else x
            if owner.setdefault(kept, moved) != moved:
                raise FalseClaimError(f"the element {ring.text(kept)} is covered twice")
        if len(owner) > before:
            queue += [frozenset(map(move, block)) for move in moves]
    each = n if by_xi else 1
    need(len(owner) * each == ring.size - 1, "some element is in no block")

    def pure(chosen: list[int]) -> bool:
        """Do these generators only permute coordinates: is no x sent to a y of its own block?"""
        if not by_xi:
            orbit = ring.orbits([moves[i] for i in chosen])
            return all(len({orbit[x] for x in b}) == len(b) for b in set(owner.values()))
        index = gcd(n, *(words[i][1] for i in chosen if words[i][0] == "xi"))
        step = gcd(d, *(words[i][1] for i in chosen if words[i][0] == "frobenius"))
        turn = ring.automorphism(f"frobenius^{step}")
        for x, block in owner.items():
            others = [(ring.unshift(y, ring.shift(y)), ring.shift(y)) for y in block - {x}]
            image = x  # It stays a kept element. On t x, frobenius^j brings a factor t^(2^j - 1).
            for j in range(0, d, step):
                if any(y == image and k % gcd(index, 2**j - 1) == 0 for y, k in others):
                    return False
                image = turn(image)
        return True

    kinds = [ring.kind(block) for block in owner.values()]
    n1, n2 = (kinds.count(kind) * each // 3 for kind in ("order2_triples", "triples"))
    claims = code_claims(d, ring.g, kinds.count("sixtuples") * each // 6, n1, n2)
    claims["symmetries"] = [
        {"generator": e, "pure_permutation": pure([i])} for i, e in enumerate(symmetry)
    ]
    claims["group_pure_permutation"] = pure(list(range(len(symmetry))))
    return {**claims, "basic_primitive": True} if ring.powers else claims


def check_matrix(evidence: Any, folder: Path, cyclic: bool) -> dict[str, Any]:
    """The errors of weight 1 have different nonzero syndromes, and no other syndromes exist."""
    m, n1, stored = fields(evidence, "m", "n_prime", "rows")
    rows = lines(stored, folder)
    readable(
        all(re.fullmatch("[0-3]+", row) and len(row) == len(rows[0]) for row in rows), "bad rows"
    )
    space, columns = Module(len(rows)), [int("".join(column), 4) for column in zip(*rows)]
    cut = 2 * (whole(m, 0, len(columns) // 2) + whole(n1, 0, len(columns) // 2 - m))
    pairs = [*zip(columns[:cut:2], columns[1:cut:2]), *zip(columns[cut:], columns[cut:])]
    kinds = ["sixtuples"] * m + ["order2_triples"] * n1 + ["triples"] * (len(columns) - cut)
    syndromes = {0}
    for pair, kind in zip(pairs, kinds):
        block = space.block(*pair)
        need(
            space.kind(block) == kind and syndromes.isdisjoint(block), "two errors share a syndrome"
        )
        syndromes |= block

    def span_fits(module: Module, vectors: Iterable[int]) -> bool:
        span = {0}
        for vector in vectors:
            while vector not in span or module.add(vector, vector) not in span:
                step = vector if module.add(vector, vector) in span else module.add(vector, vector)
                span |= {module.add(x, step) for x in span}
                if len(span) > len(syndromes):
                    return False
        return True

    need(span_fits(space, columns), "some syndrome belongs to no error of weight 1")
    d = len({x & space.low for x in syndromes}).bit_length() - 1
    claims = code_claims(d, len(syndromes).bit_length() - 1 - 2 * d, m, n1, len(columns) - cut)
    if cyclic:  # The shifted rows must add no new check.
        shifted = columns[2:cut] + columns[:2] + columns[cut + 1 :] + columns[cut : cut + 1]
        both = (x * space.size + y for x, y in zip(columns, shifted))
        need(m and not n1 and span_fits(Module(2 * len(rows)), both), "the code is not cyclic")
        claims["cyclic"] = True
    return claims


def check_no_cyclic(d: int, evidence: Any) -> dict[str, Any]:
    n = 2**d - 1
    m = n * (n - 1) // 6
    fixed, remainder, ball = ("K4", n % m, 3 * n + 1) if n % m else ("Shrikhande", m % n, 6 * m + 1)
    odd = ball // (ball & -ball)
    need(remainder and odd > 1, "the lemma does not apply")
    same(
        evidence,
        {"fixed": fixed, "remainder": remainder, "ball": ball, "odd_part": odd},
        "evidence",
    )
    lemma = "the fixed-coordinates lemma: a written proof, not machine-checked"
    return {"delta": d, "m": m, "n": n, "cyclic_code_exists": False, "rests_on": lemma}


def check_options(question: Any, items: Any, options: Any) -> list[int]:
    """No admissible orbit of blocks is left out. Returns the number of triples in each option."""
    names = ["delta", "gamma", "polynomial", "symmetry", "permutation", "params", "triples"]
    d, g, h, symmetry, permutation, (m, n1, n2), triples = fields(question, *names)
    ring = Module(whole(d, 2, 10), whole(g, 0, 20 - 2 * d), list(h))
    readable(type(permutation) is bool and triples in ("any", "teichmuller"), "bad question")
    readable(isinstance(symmetry, list), "symmetry must be a list")
    m, n1, n2 = (whole(count, 0, ring.size) for count in (m, n1, n2))
    need(6 * m + 3 * (n1 + n2) + 1 == ring.size and 3 * n1 + n2 + 1 == 2 ** (d + g), "bad counts")
    moves = [ring.automorphism(entry) for entry in symmetry]
    unsigned, least = ring.orbits(moves), ring.orbits([*moves, ring.neg])
    starts = sorted(set(least) - {0})
    same(items, [ring.text(x) for x in starts], "the items")
    same(options, [sorted({whole(i, 0, len(starts) - 1) for i in o}) for o in options], "options")
    listed = {frozenset(starts[i] for i in option) for option in options}
    units = {y for x in ring.powers for y in (x, ring.neg(x))}

    def admissible(block: Block) -> bool:
        kind = ring.kind(block)
        if not {"sixtuples": m, "order2_triples": n1, "triples": n2, None: 0}[kind]:
            return False
        if triples == "teichmuller" and (kind == "triples") == units.isdisjoint(block):
            return False
        if permutation and len({unsigned[x] for x in block}) < len(block):
            return False
        owner, queue = dict.fromkeys(block, block), [block]
        for current in queue:
            for image in (frozenset(map(move, current)) for move in moves):
                if min(image) not in owner:
                    queue.append(image)
                if any(owner.setdefault(x, image) != image for x in image):
                    return False
        return True

    for x in starts:
        for y in range(1, ring.size):
            z = ring.neg(ring.add(x, y))
            if y <= z and least[y] >= x <= least[z] and {x, least[y], least[z]} not in listed:
                need(
                    not admissible(ring.block(x, y)),
                    f"the orbit of {ring.text(x)}, {ring.text(y)} is left out",
                )
    doubles = [[starts[i] for i in option if not starts[i] & ring.low] for option in options]
    return [least.count(xs[0]) if 0 < len(xs) < len(o) else 0 for xs, o in zip(doubles, options)]


def check_obstructions(
    obstructions: Any, count: int, options: Any, triples: list[int], n2: int
) -> None:
    """The options of a cover weigh as much as the whole. If n'' = 1, split on its one triple."""
    cases = [i for i, t in enumerate(triples) if t and n2 == 1]
    alive: list[int | None] = [*cases] or [None]
    for obstruction in obstructions:
        p, weights, each = fields(obstruction, "modulus", "weights", "triple_weight")
        readable(len(weights) == count, "one weight for each item is needed")
        *weights, each = (whole(w, 0, whole(p, 2, 2**31) - 1) for w in [*weights, each])
        sums = [(sum(weights[i] for i in o) + each * t) % p for o, t in zip(options, triples)]
        need({i for i, s in enumerate(sums) if s} <= set(cases), "an option does not weigh 0")
        total = (sum(weights) + each * n2) % p
        alive = [i for i in alive if (0 if i is None else sums[i]) == total]
    need(not alive, "the obstructions leave a case open")


def check_drat(proof: list[str], count: int, options: Any, triples: list[int], n2: int) -> None:
    """Each lemma follows by unit propagation. With n2 > 0 the clauses also count the triples."""
    cnf, top = [], len(options)
    for item in range(count):
        own = [v for v, option in enumerate(options, 1) if item in option]
        cnf.append(own)
        for v in own:  # Variable `top`: this option or an earlier one of the item is chosen.
            top += 1
            cnf += [[-v, top]] + [[1 - top, top], [1 - top, -v]] * (v != own[0])
    if n2:  # Variable top + 1 + k: k triples are chosen so far.
        cnf.append([top + 1])
        for v, t in ((v, t) for v, t in enumerate(triples, 1) if t):
            for k, now in enumerate(range(top + 1, top + n2 + 2)):
                cnf += [[-now, v, now + n2 + 1], [-now, -v] + [now + n2 + 1 + t] * (k + t <= n2)]
            top += n2 + 1
        cnf += [[-(top + 1 + k)] for k in range(n2)]
    holding: dict[int, list[list[int]]] = {}
    lemmas = [[int(x) for x in line.split()[:-1]] for line in proof if not line.startswith("d")]
    for number, clause in enumerate(cnf + lemmas):
        if number >= len(cnf):
            true = {-x for x in clause}
            for x in (queue := [0, *true]):
                rests = [[y for y in c if -y not in true] for c in holding.get(-x, [])]
                if [] in rests:
                    break
                for y in {rest[0] for rest in rests if len(rest) == 1} - true:
                    true.add(y)
                    queue.append(y)
            else:
                raise FalseClaimError(f"the lemma {clause} does not follow")
        if not clause:
            return
        for x in clause + [0] * (len(clause) == 1):  # Propagation starts from 0: unit clauses.
            holding.setdefault(x, []).append(clause)
    raise FalseClaimError("the proof does not reach the empty clause")


def verify(path: Path) -> dict[str, Any]:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        readable(len(dict(pairs)) == len(pairs), "a field is given twice")
        return dict(pairs)

    document, folder = json.loads(path.read_bytes(), object_pairs_hook=unique), path.parent
    name, version, kind, claims, evidence = fields(
        document, "format", "version", "kind", "claims", "evidence"
    )
    readable(name == "doob-certificate" and whole(version, 1, 1), "not a certificate")
    if kind == "partition":
        (stored,) = fields(evidence, "partition")
        derived = check_partition(read_npz(beside(stored, folder)) if "file" in stored else stored)
    elif kind in ("check-matrix", "cyclic"):
        derived = check_matrix(evidence, folder, kind == "cyclic")
    elif kind == "no-cyclic":
        derived = check_no_cyclic(whole(claims["delta"], 2, 1000), evidence)
    else:
        need(kind == "impossible", "unknown kind of certificate")
        how = "drat" if "drat" in evidence else "obstructions"
        question, items, options, proof = fields(evidence, "question", "items", "options", how)
        triples, (_, n1, n2) = check_options(question, items, options), question["params"]
        if how == "drat":
            check_drat(lines(proof, folder), len(items), options, triples, n2 if n1 else 0)
        else:
            check_obstructions(proof, len(items), options, triples, n2)
        derived = {**question, "partition_exists": False}
    same(claims, derived, "the claims")
    return derived


def main(arguments: list[str]) -> int:
    try:
        readable(len(arguments) == 1, "give one argument, the certificate")
        print("VERIFIED", json.dumps(verify(Path(arguments[0]))))
    except FalseClaimError as error:
        print("REJECTED:", error)
        return 1
    except Exception as error:  # Whatever else goes wrong, nothing has been verified.
        print(f"UNREADABLE: {type(error).__name__}: {error}")
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
