"""The checker of certificates. It trusts the readers, the syntax tree and a SAT solver, and nothing else.

docs/certificates.md gives the format, and why each kind of argument is sound. Begin at `claims.py`.
"""

FORMAT, VERSION = "msolreconf-certificate", 1
