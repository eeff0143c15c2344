import sys

from support.data import TOP

# The harness is not installed: it runs from the top of the repository.
sys.path.append(str(TOP))
