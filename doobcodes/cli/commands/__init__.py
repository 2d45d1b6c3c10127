"""One file for each command, with `add_arguments(parser)` and `run(args) -> Result`.

Only the chosen command's file is imported, which keeps `doob --help` instant.
"""

SUMMARIES = {
    "crosscheck": "construct, search and certify, and compare the two",
    "construct": "build the paper's partition of GR(4^DELTA), or a perfect code in any GRAPH",
    "search": "find an invariant partition, or prove that there is none",
    "count": "count the invariant partitions exactly",
    "classify": "list one code of each equivalence class",
    "groups": "list every group that keeps a code",
    "cyclic": "give a cyclic code, or the proof that there is none",
    "survey": "search many cases in parallel; run it again to resume",
    "show": "list the base blocks in the paper's notation",
    "certify": "prove that a file gives a 1-perfect code, or show why not",
    "verify": "check a certificate again",
    "verifier": "print the stand-alone verifier",
    "report": "verify a certificate and write it up as HTML and LaTeX",
    "analyze": "the automorphism group and other invariants",
    "equivalent": "find a map between two codes, or show that there is none",
    "export": "write the check matrix or a generator matrix",
    "encode": "turn messages into codewords",
    "decode": "correct one error in each word",
    "syndrome": "print syndromes; exit 1 unless all words are codewords",
    "distance": "the distance from the first word to each other one",
    "permute": "apply a symmetry to words; with none, print its permutation",
}
