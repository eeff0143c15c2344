from random import Random

import pytest

from msolreconf import InputError
from msolreconf.where import Condition

KEYS = ["n", "m", "best"]


def holds(text, unknown=False, **values):
    return Condition(text, KEYS).holds({"n": 5, "m": 7, "best": 2} | values, unknown)


def test_random_conditions_mean_what_they_do_in_python():
    def number(depth):
        if not depth or rng.random() < 0.4:
            return rng.choice([*KEYS, "0", "1", "2", "3", "2.5"])
        form = rng.choice(["{} + {}", "{} - {}", "{} * {}", "({} - {})", "-{}"])
        return form.format(number(depth - 1), number(depth - 1))

    def condition(depth):
        if not depth or rng.random() < 0.3:
            signs = (rng.choice(["==", "!=", "<", "<=", ">", ">="]) for _ in range(rng.choice([1, 1, 1, 2])))
            return number(2) + "".join(f" {sign} {number(1)}" for sign in signs)
        form = rng.choice(["{} and {}", "{} or {}", "not {}", "({} or {})", "not ({} and {})"])
        return form.format(condition(depth - 1), condition(depth - 1))

    truths = set()
    for seed in range(500):
        rng = Random(seed)
        text, values = condition(3), {key: rng.randrange(4) for key in KEYS}
        truths.add(truth := holds(text, **values))
        assert truth == eval(text, {}, values), text
    assert truths == {True, False}


def test_other_spellings():
    assert holds("N=5 AND m ≥ 7 and best≠3") and Condition("n-1>best", KEYS).keys == {"n", "best"}


@pytest.mark.parametrize(
    ("text", "none", "unknown"),
    [
        ("best > 1", False, None),
        ("best + 1 <= n", False, None),
        ("not best > 1", True, None),
        ("best = null", True, None),
        ("best != 2", True, None),
        ("best > 1 or n = 5", True, True),
        ("best > 1 and n = 4", False, False),
        ("best > 1 and n = 5", False, None),
    ],
)
def test_a_value_that_is_none_or_unknown(text, none, unknown):
    assert holds(text, best=None) is none and holds(text, unknown=True, best=None) is unknown


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "at its end: expected a number"),
        ("n", "at its end: expected a comparison"),
        ("sets > 1", "at 'sets' (column 1): expected a number or one of the keys n, m, best"),
        ("n > 1 m > 2", "at 'm' (column 7): expected 'and', 'or' or the end"),
        ("n > 1 & m > 2", "at '&'"),
        ("(n > 1", "expected ')'"),
        ("(n > 1) + 1 > 0", "expected a number, not a condition"),
        ("n and m > 1", "at 'and' (column 3): expected a comparison"),
        ("__import__('os').getpid() > 0", "at '__import__'"),
        ("n ** 2 > 1", "at '*' (column 4)"),
        ("n > " + "9" * 5000, "expected a number"),
        ("(" * 2000 + "n > 1" + ")" * 2000, "limit of"),
    ],
    ids=lambda value: value[:20],
)
def test_errors_name_the_place(text, words):
    with pytest.raises(InputError) as error:
        Condition(text, KEYS)
    assert words in str(error.value)


def test_the_deepest_conditions_that_are_allowed():
    assert (
        holds("(" * 95 + "n > 1" + ")" * 95) and holds("not " * 196 + "n > 1") and holds("-" * 196 + "n > 1")
    )
