"""Telling the user what is wrong with a library that we need, and how to mend it."""

from __future__ import annotations

import os
import sys
from types import ModuleType

from .errors import InstallError

_PACKAGES = {"pysat": "python-sat", "pysolvers": "python-sat"} | {
    name: name for name in ("cloudpickle", "lark", "networkx", "numpy", "oxidd")
}
"""For each top-level module, the name that pip knows it by."""


def sat_solvers() -> ModuleType:
    """`pysat.solvers` of python-sat."""
    if "pysat.solvers" not in sys.modules:
        _check_pysat()
    try:
        import pysat.solvers
    except ModuleNotFoundError as error:
        raise not_installed(error) or error from None
    solvers: ModuleType = pysat.solvers
    return solvers


def not_installed(error: BaseException) -> InstallError | None:
    """The error to report, if this one says that a library of ours is missing."""
    if not isinstance(error, ModuleNotFoundError) or error.name not in _PACKAGES:
        return None
    return _missing(_PACKAGES[error.name])


def _missing(package: str) -> InstallError:
    return InstallError(f"{package} is not installed. Run:\n    {_pip('install --force-reinstall', package)}")


def _check_pysat() -> None:
    """A package for space science is also pysat. It prints and writes files on import, so it is only read."""
    from importlib.util import find_spec

    spec = getattr(sys.modules.get("pysat"), "__spec__", None) or find_spec("pysat")
    if spec is None:
        raise _missing("python-sat")
    folders = list(spec.submodule_search_locations or ())
    has_solvers = any(os.path.exists(os.path.join(folder, "solvers.py")) for folder in folders)
    if spec.origin is None:  # A folder without __init__.py, as an uninstall leaves it.
        if has_solvers:
            return
        raise _missing("python-sat")
    place = folders[0] if folders else spec.origin
    with open(spec.origin, "rb") as file:
        is_namesake = b"import Instrument" in file.read()
    if is_namesake:
        raise InstallError(
            f"the unrelated package pysat, in {place}, {'has overwritten' if has_solvers else 'shadows'} "
            "python-sat, as both import as pysat. Give msolreconf an environment of its own, or run:\n"
            f"    {_pip('uninstall', 'pysat')}\n    {_pip('install --force-reinstall', 'python-sat')}"
        )
    if not has_solvers:
        raise InstallError(f"{place} shadows python-sat, which imports as pysat. Rename it or remove it.")


def _pip(action: str, package: str) -> str:
    import shlex

    return f"{shlex.quote(sys.executable)} -m pip {action} {package}"
