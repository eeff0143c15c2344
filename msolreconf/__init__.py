"""Reconfiguration of vertex-subset problems written in monadic second-order logic.

The names in `__all__`, and `msolreconf.testing`, are the public API. All else may change.
"""

import os as _os

TYPE_CHECKING = False  # Importing typing would take longer than all else here.

# In a checkout without symbolic links, base/ and the other layers are found beside this folder.
if _os.path.isfile(_os.path.join(__path__[0], "base")):
    __path__.append(_os.path.dirname(__path__[0]))

__version__ = "0.1.0"
__all__ = [
    "Count",
    "Error",
    "Exploration",
    "Farthest",
    "Fault",
    "InputError",
    "InputWarning",
    "Optimum",
    "Problem",
    "Result",
    "Step",
    "UnknownAnswer",
    "Verdict",
    "check",
    "count",
    "explore",
    "feasible_sets",
    "load",
    "parse",
    "solve",
    "verify",
]

if TYPE_CHECKING:
    from msolreconf.api import check, count, explore, feasible_sets, solve, verify
    from msolreconf.base.errors import Error, Fault, InputError, InputWarning
    from msolreconf.compiler.problem import Problem, load, parse
    from msolreconf.exploration import Exploration, Farthest
    from msolreconf.results import Count, Optimum, Result, Step, UnknownAnswer, Verdict
else:

    def __getattr__(name):
        """Load the API when it is first used, so that each command loads only what it needs."""
        from importlib import import_module

        if name == "testing":
            return import_module("msolreconf.testing")
        if name not in __all__:
            raise AttributeError(f"module 'msolreconf' has no attribute {name!r}")
        homes = (
            import_module(f"msolreconf.{home}")
            for home in ("base.errors", "compiler.problem", "results", "api", "exploration")
        )
        globals()[name] = next(getattr(home, name) for home in homes if hasattr(home, name))
        return globals()[name]

    def __dir__():
        return [*__all__, "__version__", "testing"]
