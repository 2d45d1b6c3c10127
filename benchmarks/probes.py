"""Measurements that are not `doob` commands. Each gets its own process and prints seconds."""

import sys
import time

import numpy as np


def galois_divisions(delta: int) -> float:
    """One vectorised division for each orbit of <xi, -1, f>, after compiling and without set-up."""
    import galois

    field, left, seconds = galois.GF(2**delta), 2**delta // (2 * delta), 0.0
    field.Random(100) / field.Random(100, low=1)
    while left:
        size = min(left, 1 << 20)
        a, b = field.Random(size, seed=left), field.Random(size, low=1, seed=left + 1)
        start = time.perf_counter()
        a / b
        seconds, left = seconds + time.perf_counter() - start, left - size
    return seconds


def warm(delta: int) -> float:
    """Construct, save, load, certify and save, once the libraries are loaded. The best of three."""
    import doobcodes

    times = []
    for size in (25, delta, delta, delta):
        start = time.perf_counter()
        doobcodes.save(doobcodes.construct(size, method="symmetric"), "warm.npz")
        certificate = doobcodes.certify("warm.npz").certificate
        assert certificate is not None
        doobcodes.save(certificate, "warm.json")
        times.append(time.perf_counter() - start)
    return min(times[1:])


def plain_model(delta: int) -> float:
    """The complete model with every option, PySAT's CardEnc.equals, and CaDiCaL."""
    from pysat.card import CardEnc
    from pysat.solvers import Cadical195

    from doobcodes.inputs.questions import make_question
    from doobcore.runtime.limits import Deadline
    from solver.cover.model import Model
    from solver.orbits.blocks import Blocks

    start = time.perf_counter()
    model = Model(Blocks(make_question(delta, {})[0], Deadline(), table=True), Deadline())
    options = np.repeat(model.cover.options, model.multiplicities, axis=0)
    top = len(options)
    with Cadical195() as solver:
        for item in range(len(model.cover.required)):
            literals = (np.flatnonzero((options == item).any(axis=1)) + 1).tolist()
            encoding = CardEnc.equals(literals, bound=1, top_id=top)
            top = max(top, encoding.nv)
            solver.append_formula(encoding.clauses)
        assert solver.solve()
    return time.perf_counter() - start


def two_polynomials(delta: int) -> float:
    """Write one.npz, and other.npz: the same code in the ring of the reciprocal polynomial."""
    import doobcodes
    from doobcodes.symmetry.ring_maps import ring_isomorphism
    from doobcore.arithmetic.ring import GaloisRing

    start = time.perf_counter()
    one = doobcodes.construct(delta, method="symmetric")
    reciprocal = tuple(-coefficient % 4 for coefficient in reversed(one.polynomial))
    move = ring_isomorphism(GaloisRing(one.polynomial), GaloisRing(reciprocal))
    other = doobcodes.Partition(delta, reciprocal, one.symmetry, move(one.sixtuples), one.triples)
    doobcodes.save(one, "one.npz")
    doobcodes.save(other, "other.npz")
    return time.perf_counter() - start


if __name__ == "__main__":
    probes = {
        probe.__name__: probe for probe in (galois_divisions, warm, plain_model, two_polynomials)
    }
    print(probes[sys.argv[1]](int(sys.argv[2])))
