"""Both verifiers give every file the exit code of the rule in docs/formats.md."""

import copy
import hashlib
import io
import json
import shutil
import warnings
import zipfile
from pathlib import Path

import numpy as np
import pytest
from helpers import DATA, sample, write_json
from hypothesis import given, settings
from hypothesis import strategies as st

import doobcodes

FOLDERS = [DATA / "version1", DATA / "certificates"]
SAMPLES = sorted(path for folder in FOLDERS for path in folder.glob("*.certificate.json"))
ODD_VALUES = [None, True, 0, 1, -1, 2, 3, 4, 1.0, 2**64, "", "0", "xi", "any", [], [0], [[]], {}]
MUTANTS = 40
SHUFFLED = 8  # Entries at the start of a list.


def slots(value):
    """Every (container, key) in a document, but only the ends of a long list."""
    if isinstance(value, dict):
        keys = list(value)
    elif isinstance(value, list):
        keys = [i for i in range(len(value)) if i < 2 or i == len(value) - 1]
    else:
        return
    for key in keys:
        yield value, key
        yield from slots(value[key])


def nearby(value):
    """Other values of the same type."""
    if isinstance(value, bool):
        return st.just(not value)
    if isinstance(value, int):
        return st.sampled_from([value + step for step in (1, -1, 2, 4, -4)])
    if isinstance(value, str):
        changed = st.builds(
            lambda place, digit: value[:place] + digit + value[place + 1 :],
            st.integers(0, len(value)),
            st.sampled_from("0123"),
        )
        return changed | st.sampled_from([value.upper(), value + "\n", f" {value}"])
    if isinstance(value, list):
        changed = st.sampled_from([value[1:], value[::-1], value + value[-1:], value * 2])
        return changed | st.permutations(value[:SHUFFLED]).map(lambda x: x + value[SHUFFLED:])
    return st.just(value | {"extra": 1} if isinstance(value, dict) else 0)


@st.composite
def mutants(draw, source):
    document = json.loads(source.read_text())
    for _ in range(draw(st.integers(1, 2))):  # Two faults at once test the order of the checks.
        places = list(slots(document))
        container, key = places[draw(st.integers(0, len(places) - 1))]
        how = draw(st.sampled_from(["nearby"] * 6 + ["odd"] * 2 + ["drop"]))
        if how == "drop":
            del container[key]
        else:
            values = nearby(container[key]) if how == "nearby" else st.sampled_from(ODD_VALUES)
            container[key] = copy.deepcopy(draw(values))
    evidence = document.get("evidence")
    question = evidence.get("question") if isinstance(evidence, dict) else None
    if isinstance(question, dict) and draw(st.integers(0, 2)):  # A forger keeps the claims in step.
        document["claims"] = question | {"partition_exists": False}
    return document


@pytest.mark.parametrize("source", SAMPLES, ids=lambda path: path.name)
def test_mutants_get_the_same_exit_code(source, exit_codes):
    shutil.copytree(source.parent, ".", dirs_exist_ok=True)
    assert exit_codes(source) == (0, 0)
    seen = set()

    @settings(max_examples=MUTANTS)
    @given(mutants(source))
    def agree(document):
        ours, theirs = exit_codes(write_json("c.json", document))
        assert ours == theirs
        seen.add(ours)

    agree()
    assert seen >= {1, 2}


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("false-impossible", 1),
        ("drat-rat", 1),
        ("no-option", 1),  # The item lies in no listed block of its own, but in another's image.
        ("drat-garbage", 2),
        ("teichmuller-without-triples", 2),
        ("npz-shape.npz", 2),
    ],
)
def test_known_forgeries(name, code, exit_codes):
    assert exit_codes(DATA / "forgeries" / f"{name}.json") == (code, code)


@pytest.mark.parametrize(
    "change",
    [
        lambda options: options + options[-1:],
        lambda options: options[::-1],
        lambda options: [*options, [0, 2]],
        lambda options: [option[::-1] for option in options],
    ],
    ids=["repeated", "reordered", "extra", "unsorted"],
)
@pytest.mark.parametrize("name", ["obstruction", "drat"])
def test_the_options_must_be_exactly_the_derived_ones(name, change, exit_codes):
    document = sample(f"version1/{name}.certificate.json")
    document["evidence"]["options"] = change(document["evidence"]["options"])
    assert exit_codes(write_json("c.json", document)) == (1, 1)


def test_the_teichmuller_triples_must_be_invariant(verdict):
    document = sample("version1/obstruction.certificate.json")
    shear = {"matrix": [[1, 2, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]}
    for question in (document["claims"], document["evidence"]["question"]):
        question["symmetry"].append(shear)
    assert verdict(document, "Teichmueller triples")[0] == 1


TEXT = (DATA / "version1/xi.certificate.json").read_text()
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"]


def with_claim(text):
    return TEXT.replace('"claims": {', '"claims": {' + text + ",").encode("latin-1")


@pytest.mark.parametrize(
    ("data", "code"),
    [
        *((TEXT.encode(encoding), 0) for encoding in ENCODINGS),
        (TEXT.replace("\n", "\r\n").encode(), 0),
        (TEXT.replace("\n", "\r").encode(), 0),
        (TEXT.replace('"kind"', '"\\u006bind"').encode(), 0),
        (TEXT.replace('"gamma": 0', '"gamma": -0').encode(), 0),
        (TEXT.encode("utf-16")[:-1], 2),
        (("\ufeff" + TEXT).encode("utf-8-sig"), 2),
        (f"```json\n{TEXT}```\n".encode(), 2),
        (TEXT.encode() + b"\x1a", 2),
        (TEXT.encode() * 2, 2),
        (f"[{TEXT}]".encode(), 2),
        (b"", 2),
        (b"PK\3\4\xff", 2),
        (TEXT.replace('"version": 1', '"version": 1.0').encode(), 2),
        (TEXT.replace('"version": 1', '"version": 2, "new": 1').encode(), 2),
        (TEXT.replace('"m": 155', '"m": 1.55e2').encode(), 2),
        (TEXT.replace('"m": 155', '"m": NaN').encode(), 2),
        (TEXT.replace('"kind": "partition"', '"kind": "other"').encode(), 1),
        (with_claim('"m": 155'), 2),
        (with_claim('"caf\xe9": 1'), 2),
        (with_claim('"\\ud800": Infinity'), 1),
        (with_claim('"x": "[[[[[[[[[[[[[[[[[[[["'), 1),
        (with_claim('"x": ' + "[" * 14 + "]" * 14), 1),
        (with_claim('"x": ' + "[" * 15 + "]" * 15), 2),
        (with_claim('"x": ' + "[" * 10**5 + "]" * 10**5), 2),
        (with_claim('"x": ' + "9" * 5000), 2),
    ],
    ids=lambda value: str(value) if isinstance(value, int) else "",
)
def test_encodings_and_odd_json(data, code, exit_codes):
    Path("c.json").write_bytes(data)
    assert exit_codes("c.json") == (code, code)


def beside(document, field, data):
    Path("evidence").write_bytes(data)
    document["evidence"][field] = {"file": "evidence", "sha256": hashlib.sha256(data).hexdigest()}
    return write_json("c.json", document)


@pytest.mark.parametrize(("name", "field"), [("check-matrix", "rows"), ("drat", "drat")])
@pytest.mark.parametrize(
    ("end", "code"), [(b"\n", 0), (b"\r\n", 0), (b"\r", 0), (b"\f", 2), (b"\x85", 2), (b"\0\n", 2)]
)
def test_line_ends_in_a_second_file(name, field, end, code, exit_codes):
    document = sample(f"version1/{name}.certificate.json")
    data = b"".join(line.encode() + end for line in document["evidence"][field])
    assert exit_codes(beside(document, field, data)) == (code, code)


with np.load(DATA / "version1/delta2-ea92a0d03930.npz") as archive:
    ARRAYS = dict(archive)
SIXTUPLES = ARRAYS["sixtuples"]


def npy(array, **options):
    stream = io.BytesIO()
    np.lib.format.write_array(stream, np.asanyarray(array), **options)
    return stream.getvalue()


def archive_with(changes, compression=zipfile.ZIP_STORED, extra=()):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", compression) as archive, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Of a repeated member.
        for name, value in (ARRAYS | changes).items():
            if value is not None:
                archive.writestr(f"{name}.npy", value if isinstance(value, bytes) else npy(value))
        for name in extra:
            archive.writestr(name, npy(SIXTUPLES))
    return stream.getvalue()


def npz_exit_codes(exit_codes, data):
    return exit_codes(beside(sample("version1/beside.certificate.json"), "partition", data))


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        *(({"sixtuples": SIXTUPLES.astype(t)}, 0) for t in ("u1", "i1", "<i2", ">u4", ">i8")),
        *(({"sixtuples": SIXTUPLES.astype(t)}, 2) for t in ("f8", "?", "U2", "S2", "O")),
        ({"delta": np.uint8(2)}, 0),
        ({"delta": [2]}, 2),
        ({"delta": 2.0}, 2),
        ({"delta": None}, 2),
        ({"format": b"doob-partition"}, 2),
        ({"symmetry": "xi"}, 2),
        ({"symmetry": np.zeros((0, 2), int)}, 2),
        ({"symmetry": ["{"]}, 2),
        ({"symmetry": npy(["xi"]).replace(b"x\0\0\0", b"x\0\0\x7f")}, 2),
        ({"note": 1}, 1),
        ({"note": 1.5}, 2),
        ({"sixtuples": SIXTUPLES[1:]}, 1),
        ({"sixtuples": SIXTUPLES.ravel()}, 2),
        ({"sixtuples": SIXTUPLES.T.copy()}, 2),
        ({"sixtuples": SIXTUPLES[None]}, 2),
        ({"sixtuples": np.asfortranarray(np.tile(SIXTUPLES, (2, 1)))}, 2),
        ({"sixtuples": SIXTUPLES + 64}, 2),
        ({"sixtuples": SIXTUPLES + 2**63}, 2),
        ({"sixtuples": SIXTUPLES.astype("i8") - 64}, 2),
        ({"sixtuples": npy(SIXTUPLES, version=(2, 0))}, 2),
        ({"sixtuples": npy(SIXTUPLES)[:-1]}, 2),
        ({"sixtuples": npy(SIXTUPLES) + bytes(16)}, 2),
        ({"sixtuples": npy(SIXTUPLES[:0]) + SIXTUPLES.tobytes()}, 2),
        ({"triples": ARRAYS["triples"][:, None]}, 2),
        ({"triples": np.zeros((0, 2), int)}, 2),
        ({"triples": 1}, 2),
    ],
)
def test_arrays_of_every_type_and_shape(changes, code, exit_codes):
    assert npz_exit_codes(exit_codes, archive_with(changes)) == (code, code)


@pytest.mark.parametrize(
    ("changes", "because"),
    [
        ({"delta": b"\x93NUMPY\x02" + npy(2)[7:]}, "not an array|no array"),
        ({"delta": 2.0}, "integers or strings|unknown type"),
        ({"triples": npy(SIXTUPLES[0, :0]).replace(b"v\0{", b"w\0{")}, "or strings|unknown type"),
        ({"sixtuples": npy(SIXTUPLES)[:-1]}, "array is cut short|size of its shape"),
        ({"triples": ["1200"]}, "must (be|hold) integers"),
    ],
)
def test_the_fault_of_an_array_is_named(changes, because, verdict):
    document = sample("version1/beside.certificate.json")
    beside(document, "partition", archive_with(changes))
    assert verdict(document, because)[0] == 2


def test_an_empty_array_of_blocks_may_have_any_type(exit_codes):
    assert npz_exit_codes(exit_codes, archive_with({"triples": np.zeros(0, "U1")})) == (1, 1)


def test_an_array_is_refused_before_it_takes_memory():
    huge = npy(SIXTUPLES[0, :0]).replace(b"(0,), }" + b" " * 11, b"(999999999999,), }")
    for field, because in (("triples", "of memory"), ("symmetry", "the limit is")):
        document = sample("version1/beside.certificate.json")
        with pytest.raises(doobcodes.InputError, match=because):
            doobcodes.verify(beside(document, "partition", archive_with({field: huge})))


def test_archives(exit_codes):
    document = sample("version1/beside.certificate.json")
    assert exit_codes(beside(document, "partition", b"PK")) == (2, 2)
    with pytest.raises(doobcodes.InputError, match="damaged"):
        doobcodes.verify("c.json")
    no_suffix = archive_with({"sixtuples": None}, extra=["sixtuples"])
    assert npz_exit_codes(exit_codes, no_suffix) == (2, 2)
    assert npz_exit_codes(exit_codes, archive_with({}, zipfile.ZIP_DEFLATED)) == (0, 0)
    for name in ("sixtuples.npy", "sixtuples", "README"):
        assert npz_exit_codes(exit_codes, archive_with({}, extra=[name])) == (2, 2)


@st.composite
def damaged(draw, data):
    place = draw(st.integers(0, len(data) - 1))
    byte = draw(st.sampled_from(b"\0\1\2\xff012 ,(Uiu<"))
    return data[:place] + bytes([byte]) + data[place + 1 :]


@pytest.mark.parametrize("compression", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
@settings(max_examples=MUTANTS)
@given(name=st.sampled_from(list(ARRAYS)), data=st.data())
def test_damaged_archives_and_arrays(compression, exit_codes, name, data):
    whole = data.draw(damaged(archive_with({}, compression)))
    one_array = archive_with({name: data.draw(damaged(npy(ARRAYS[name])))}, compression)
    for archive in (whole, one_array):
        ours, theirs = npz_exit_codes(exit_codes, archive)
        assert ours == theirs
