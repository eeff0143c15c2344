"""The errors and the warning that every layer uses, and help with their wording."""

import warnings


class Error(Exception):
    """The base of every error that msolreconf raises."""


class InputError(Error):
    """Bad input. The message names the place, where there is one, and the cause."""


class InstallError(Error, ImportError):
    """A library that we need is missing, or something else has its name. The message gives the remedy."""


class Fault(Error):
    """A fault of ours, never the user's: engines disagree, or a sequence failed its replay."""


class Crash(Fault):
    """An unexpected exception, or a process that died."""


class InputWarning(UserWarning):
    """Input that was read, though not quite as written."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


def counted(number: int, one: str, many: str = "") -> str:
    return f"1 {one}" if number == 1 else f"{number:,} {many or one + 's'}"
