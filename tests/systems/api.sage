# The API in a real Sage, where every number below is one of Sage's own.
# run_in_sage.py starts it.
import os
import tempfile

import doobcodes

os.chdir(tempfile.mkdtemp())
Z4 = Zmod(4)

found = doobcodes.search(3, time_limit=60, seed=1, gamma=0, params=(7, 0, 7), limit=2)
assert found.status == "found" and len(found.partitions) == 2
assert doobcodes.count(3, time_limit=60.5)["count"] == 2
assert doobcodes.cyclic(5).status == "impossible"
cases = [{"delta": 3, "seed": 1, "params": [7, 0, 7]}]
assert doobcodes.survey(cases, time_limit=121 / 2, jobs=1).status == "done"

x = PolynomialRing(Z4, "x").gen()
f = x^3 + 2*x^2 + x + 3
for poly in (f, f.list(), str(f)):
    partition = doobcodes.construct(3, poly=poly)
    assert partition.polynomial == (3, 1, 2, 1)
assert doobcodes.show(partition, limit=1)["listed"] == 2

for name in ("check", "generator"):
    doobcodes.export(partition, name + ".sage", format="sage", matrix=name)
    load(name + ".sage")
assert (G * H.transpose()).is_zero()
assert doobcodes.certify(H).status == "valid"
assert doobcodes.certify(H.rows(), shrikhande=7).status == "valid"
assert doobcodes.certify(G, generator=True).status == "valid"
assert doobcodes.equivalent(H, partition).status == "equivalent"
assert doobcodes.analyze(H, time_limit=60)["automorphism_order"] == 42

code = doobcodes.Code(H)
word = vector(Z4, code.encode(vector(Z4, [1] * 18)).tolist())
assert (H * word).is_zero() and code.contains(word)
assert vector(Z4, code.decode(word + vector(Z4, [1] + [0] * 20)).tolist()) == word
assert code.contains(code.encode({0: 3}))

swap = matrix(Z4, [[0, 0, 1], [0, 1, 0], [1, 0, 0]])
assert doobcodes.search("D(8,1+4)", group=[swap]).status == "impossible"

try:
    doobcodes.certify(matrix(GF(2), [[1, 0, 1], [0, 1, 1]]))
except doobcodes.InputError:
    print("the API works in Sage")
