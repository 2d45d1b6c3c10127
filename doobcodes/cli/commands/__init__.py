"""This is the table of commands, in the order of `doob --help`.

The command NAME is two functions in the file of its subject: `NAME_arguments(parser)`, and
`run_NAME(args)`, which returns a `Result`. Only that file is imported, and for the help none.
"""

from typing import NamedTuple


class Command(NamedTuple):
    subject: str
    summary: str
    prints_data: bool = False
    """If true, the command's data goes to standard output, unless -o or --json says otherwise."""


COMMANDS = {
    "crosscheck": Command("surveying", "construct, search and certify, and compare the two"),
    "construct": Command(
        "constructing", "build the paper's partition of GR(4^DELTA), or a perfect code in any GRAPH"
    ),
    "search": Command("finding", "find an invariant partition, or prove that there is none"),
    "count": Command("classes", "count the invariant partitions exactly"),
    "classify": Command("classes", "list one code of each equivalence class"),
    "groups": Command("surveying", "list every group that admits a code"),
    "cyclic": Command("constructing", "give a cyclic code, or the proof that there is none"),
    "survey": Command("surveying", "search many cases in parallel; run it again to resume"),
    "show": Command("inspecting", "list the base blocks in the paper's notation"),
    "certify": Command("inspecting", "prove that a file gives a 1-perfect code, or show why not"),
    "verify": Command("inspecting", "check a certificate again"),
    "verifier": Command("inspecting", "print the stand-alone verifier", prints_data=True),
    "report": Command("inspecting", "verify a certificate and write it up as HTML and LaTeX"),
    "analyze": Command("inspecting", "the automorphism group and other invariants"),
    "equivalent": Command("inspecting", "find a map between two codes, or show that there is none"),
    "export": Command(
        "inspecting", "write the check matrix or a generator matrix", prints_data=True
    ),
    "encode": Command("words", "turn messages into codewords", prints_data=True),
    "decode": Command("words", "correct one error in each word", prints_data=True),
    "syndrome": Command(
        "words", "print syndromes; exit 1 unless all words are codewords", prints_data=True
    ),
    "distance": Command(
        "words", "the distance from the first word to each other one", prints_data=True
    ),
    "permute": Command(
        "words", "apply a symmetry to words; with none, print its permutation", prints_data=True
    ),
}
