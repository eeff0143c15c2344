"""Space-bounded Turing machines, where the chain of hardness reductions begins."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ...base.errors import InputError

LEFT_END, RIGHT_END, BLANK = "<", ">", "_"
MOVES = {"L": -1, "S": 0, "R": 1}

MACHINES = {
    "even": """
        # Accepts the words over 0 and 1 with an even number of 1s.
        start even
        accept done
        even < -> even < R
        even 0 -> even 0 R
        even 1 -> odd 1 R
        odd 0 -> odd 0 R
        odd 1 -> even 1 R
        even > -> done > S
    """,
    "counter": """
        # Counts up in binary, lowest digit first, and accepts on overflow: about 4 * 2^n steps on n zeros.
        start back
        accept done
        back < -> carry < R
        back 0 -> back 0 L
        carry 1 -> carry 0 R
        carry 0 -> back 1 L
        carry > -> done > S
    """,
}


class Machine(NamedTuple):
    """A deterministic machine: `delta[state, symbol]` is the next state, the symbol written and the move.

    The tape is the input between the two end markers, and the head starts on the left marker. The machine
    rejects if it has no transition, would leave the tape, or runs for ever.
    """

    start: str
    accept: str
    delta: Mapping[tuple[str, str], tuple[str, str, int]]

    def tape_alphabet(self, word: str) -> list[str]:
        if LEFT_END in word or RIGHT_END in word:
            raise InputError(f"the input {word!r} must not hold the end markers {LEFT_END} and {RIGHT_END}")
        written = (symbol for _, symbol, _ in self.delta.values())
        return sorted({LEFT_END, RIGHT_END, BLANK, *word, *written, *(read for _, read in self.delta)})

    def tidied(self, alphabet: list[str]) -> Machine:
        """The same language, accepted in one configuration only: a blank tape, the head at its left end."""
        wipe = "wiping the tape"  # A state read from a file has no spaces, so this one is new.
        delta = {key: action for key, action in self.delta.items() if key[0] != self.accept}
        for symbol in alphabet:
            if symbol == RIGHT_END:
                delta[self.accept, symbol] = wipe, symbol, -1
                continue
            delta[self.accept, symbol] = self.accept, symbol, 1
            if symbol != LEFT_END:
                delta[wipe, symbol] = wipe, BLANK, -1
        return Machine(self.start, wipe, delta)


def parse_machine(text: str, source: str = "<machine>") -> Machine:
    """Read the lines `start STATE`, `accept STATE` and `STATE SYMBOL -> STATE SYMBOL MOVE`."""
    special: dict[str, str] = {}
    delta: dict[tuple[str, str], tuple[str, str, int]] = {}
    for number, line in enumerate(text.splitlines(), 1):
        place = f"{source}:{number}"
        match line.partition("#")[0].split():
            case []:
                pass
            case ["start" | "accept" as role, state]:
                if role in special:
                    raise InputError(f"{place}: a second `{role}` line")
                special[role] = state
            case [state, read, "->", then, written, move] if move in MOVES and len(read) == len(written) == 1:
                if (state, read) in delta:
                    raise InputError(f"{place}: a second transition from {state} on {read}")
                if read != written and {read, written} & {LEFT_END, RIGHT_END}:
                    raise InputError(f"{place}: an end marker can be neither written nor overwritten")
                delta[state, read] = then, written, MOVES[move]
            case _:
                raise InputError(
                    f"{place}: expected `start STATE`, `accept STATE` or `STATE SYMBOL -> STATE SYMBOL MOVE`,"
                    " with symbols of one character and a move of L, R or S"
                )
    for role in "start", "accept":
        if role not in special:
            raise InputError(f"{source}: the line `{role} STATE` is missing")
    return Machine(special["start"], special["accept"], delta)
