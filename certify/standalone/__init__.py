"""The parts of the stand-alone verifier, which `certify.verifier_text` joins into one file.

They run on Python 3.9, import only the standard library and one another, and share one namespace
once joined. The docstring of a part becomes the heading of its section. A verifier may hold only
some definitions of a part, so what concerns one check alone is said in that check's docstring.
"""
