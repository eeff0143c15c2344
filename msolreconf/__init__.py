"""Reconfiguration of vertex-subset problems written in monadic second-order logic.

The names in `__all__`, and `msolreconf.testing`, are the public API. All else may change.
"""

TYPE_CHECKING = False  # Importing typing would take longer than all else here.

__version__ = "0.1.0"
__all__ = [
    "Count",
    "Error",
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
    "load",
    "parse",
    "solve",
    "verify",
]

if TYPE_CHECKING:
    from msolreconf.api import (
        Count,
        Error,
        Fault,
        InputError,
        InputWarning,
        Optimum,
        Problem,
        Result,
        Step,
        UnknownAnswer,
        Verdict,
        check,
        count,
        load,
        parse,
        solve,
        verify,
    )
else:

    def __getattr__(name):
        """Load the API when it is first used, so that each command loads only what it needs."""
        from importlib import import_module

        if name == "testing":
            return import_module("msolreconf.testing")
        if name not in __all__:
            raise AttributeError(f"module 'msolreconf' has no attribute {name!r}")
        return getattr(import_module("msolreconf.api"), name)

    def __dir__():
        return [*__all__, "__version__", "testing"]
