"""Check from the definition the witness that a checker gives for an invalid partition."""

import numpy as np

from certify.arithmetic.space import Space
from doobcore.partition import BLOCK_FIELDS


def require_true_witness(witness, partition):
    """Compare a witness with the images of each listed block."""
    space = Space(partition.delta, partition.gamma)
    moves = [space.generator(one, partition.polynomial, 0).tolist() for one in partition.symmetry]
    texts = [space.text(x) for x in range(space.size)]

    def images(name, row):
        a, b = np.broadcast_to(getattr(partition, name)[row], 2)
        orbit = [frozenset(space.members(a, b).tolist())]
        seen = set(orbit)
        for block in orbit:
            new = {frozenset(move[x] for x in block) for move in moves} - seen
            seen |= new
            orbit += new
        return [{texts[x] for x in block} for block in orbit]

    if witness["reason"] == "missed":
        assert witness["element"] != texts[0]
        for name in BLOCK_FIELDS:
            for row in range(len(getattr(partition, name))):
                assert witness["element"] not in set().union(*images(name, row))
        return
    one, other = witness["blocks"]
    assert one["elements"] != other["elements"]
    for block in (one, other):
        name, row = block["source"].rstrip("]").split("[")
        assert witness["element"] in block["elements"]
        assert set(block["elements"]) in images(name, int(row))
