"""The checker of certificates. It works from the syntax tree, and uses no compiler pass and no engine.

docs/certificates.md gives the format, all that is trusted, and why each kind of argument is sound.
Begin at `claims.py`.
"""

FORMAT, VERSION = "msolreconf-certificate", 1
