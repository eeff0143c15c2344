"""Where the repository is, and the public data beside it, which may be absent."""

from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]
DATA = TOP.parent / "shared" / "data"
needs_data = pytest.mark.skipif(
    not DATA.is_dir(), reason="the public data folder is not beside the repository"
)
