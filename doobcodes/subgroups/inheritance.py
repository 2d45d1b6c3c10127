"""A code for a group whose own search gave up, taken from a larger group that has one."""

import hashlib
from dataclasses import replace
from pathlib import Path

import numpy as np

from certify.certificate import FORMAT, certify_code, write_certificate
from doobcodes.codes.layout import layout_of
from doobcodes.subgroups.dialogue import Dialogue
from doobcodes.subgroups.folder import code_in
from doobcodes.subgroups.lattice import Lattice, Rows, transposed
from doobcore.arithmetic.module import LinearMap, orbit_labels
from doobcore.files.partition_json import from_json
from doobcore.files.text import json_bytes
from doobcore.partition import Partition, as_symmetry
from doobcore.runtime.errors import InternalError, InvalidError
from doobcore.runtime.files import check_replaceable, json_of_format


def _under_subgroup(partition: Partition, generators: list[Rows]) -> Partition:
    """The same code, with one base block for each orbit of a subgroup of its group."""
    layout = layout_of(partition)
    symmetry = as_symmetry(generators, "generators", partition.delta, partition.gamma)
    maps = [LinearMap.from_matrix(layout.module, np.array(rows, np.uint8)) for rows in generators]
    bases = np.unique(orbit_labels(layout.coordinates, list(map(layout.permutation, maps))))
    sixtuples, order_2, triples = np.split(
        layout.pairs(bases), np.searchsorted(bases, [layout.m, layout.paired])
    )
    return replace(
        partition,
        symmetry=symmetry,
        sixtuples=sixtuples,
        order2_triples=order_2,
        triples=triples[:, 0],
    )


def inherit_codes(lattice: Lattice, dialogue: Dialogue, folder: Path) -> None:
    """From the top down. A class that gains a code this way gets other generators too."""
    for larger in reversed(lattice.candidates):
        if larger.status != "found":
            continue
        assert larger.certificate is not None
        for smaller in (below for below in larger.below if below.status == "unknown"):
            number = lattice.candidates.index(smaller) + 1
            generators = transposed(dialogue.subgroup_in(transposed(larger.generators), number))
            code = code_in(folder / larger.certificate)
            try:
                certificate = certify_code(_under_subgroup(from_json(code), generators))
            except InvalidError as error:
                raise InternalError(f"a subgroup does not keep its group's code: {error}") from None
            name = Path(larger.certificate).name.partition(".")[0].partition("-for-")[0]
            # Named for what it holds, so that it replaces no other one that a list names.
            digest = hashlib.sha256(json_bytes([code, generators])).hexdigest()[:8]
            place = Path(larger.certificate).with_name(f"{name}-for-{digest}.certificate.json")
            check_replaceable(folder / place, json_of_format(FORMAT), "move it")
            write_certificate(certificate, folder / place)
            smaller.generators, smaller.certificate = generators, place.as_posix()
            smaller.status = "found"
