"""The command line. Each command is a module here, loaded only when it is the one to run.

This file imports next to nothing, so that `main` is in charge of Ctrl-C from the first moment.
"""

import os
import sys

STATUS = {"yes": 0, "no": 1, "unknown": 3}
BAD_INPUT, FAULT, INTERRUPTED = 2, 4, 130


def main(argv: list[str] | None = None) -> int:
    """Run one command and return its exit status. No exception gets out, so a crash never looks like a no."""
    try:
        return _run(sys.argv[1:] if argv is None else list(argv))
    except SystemExit as stop:  # --help and --version
        return stop.code if isinstance(stop.code, int) else 0
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        return 141
    except BaseException as error:  # A panic in a native library is no Exception.
        message, status = _explained(error)
        complain(message)
        return status
    finally:
        if argv is None:
            import gc

            gc.freeze()  # The process is about to end, and need not search all its objects for cycles first.


def _run(words: list[str]) -> int:
    import warnings

    from msolreconf.base.errors import InputWarning
    from msolreconf.cli.dispatch import dispatch
    from msolreconf.cli.output import prepare_streams

    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
        # These are the command's own, whatever PYTHONWARNINGS says.
        warnings.simplefilter("default", InputWarning)
        prepare_streams()
        status = dispatch(words)
        if sys.stdout is not None:
            sys.stdout.flush()
        return status


def _explained(error: BaseException) -> tuple[str, int]:
    # Python wraps a Ctrl-C that comes while a class is being made or an extension loaded.
    if any(isinstance(one, KeyboardInterrupt) for one in (error, error.__cause__, error.__context__)):
        return "interrupted", INTERRUPTED
    from msolreconf.base.errors import InputError, InstallError
    from msolreconf.solvers.processes.failures import Killed, as_error, lacks_memory

    if lacks_memory(error):
        return "unknown: the machine's memory ran out", STATUS["unknown"]
    if isinstance(error, Killed):
        return f"unknown: {error}", STATUS["unknown"]
    error = as_error(error)
    if isinstance(error, InputError | InstallError):
        return f"error: {error}", BAD_INPUT
    return f"a fault in msolreconf, please report it: {error}", FAULT


def complain(message: str) -> None:
    """Write to standard error. If that is closed or full, the answer and the exit status stay as they are."""
    if sys.stderr is not None:
        try:
            print(message, file=sys.stderr, flush=True)
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
