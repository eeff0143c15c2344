import pytest

from msolreconf.solvers.portfolio.registry import engine_names
from support.commands import spawn

TWICE = "def d0(S) := S = S\n" + "".join(f"def d{i + 1}(S) := d{i}(S) and d{i}(S)\n" for i in range(40))
TERMS = "def d0(S) := S = V\n" + "".join(
    f"def d{i + 1}(S) := d{i}((S inter A) union (B \\ S))\n" for i in range(40)
)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("minimize X: " + "(" * 200_000, "parentheses are nested deeper than the limit of 10,000"),
        ("minimize X: " + "not " * 20_000 + "true", "nested deeper than the limit of 200"),
        ("minimize X: X = X" + " union X" * 20_000, "nested deeper than the limit of 200"),
        ("minimize X: forall x" + ", x" * 20_000 + ". true", "nested deeper than the limit of 200"),
        ("def d0 := true\n" + "".join(f"def d{i + 1} := d{i}\n" for i in range(999)), "limit of 200"),
        (TWICE + "minimize X: d40(X)", "limit of 1,000,000 symbols"),
        (TERMS + "label A, B minimize X: d40(X)", "limit of 1,000,000 symbols"),
        ("minimize X: true" + " and true" * 300_000, "limit of 2,000,000 characters"),
    ],
    ids=["parentheses", "negations", "unions", "variables", "calls", "doubling", "terms", "length"],
)
def test_past_a_limit_the_refusal_is_quick_and_clear(tmp_path, text, cause):
    (tmp_path / "p.msol").write_text(text)
    run = spawn("check", tmp_path / "p.msol", cpu_seconds=10, megabytes=500)
    assert run.status == 2 and cause in run.err and len(run.err) < 600


MANY = " and ".join(f"(forall x{i} in X, y in X. not E(x{i}, y))" for i in range(5000))
GROUPED = "(" * 5000 + "independent(X)" + " and X != V)" * 5000
DEEP = "(X != V and (X = V or " * 95 + "independent(X)" + "))" * 95
GENERIC = [name for name in engine_names("check") if name not in ("signature", "planar")]


@pytest.mark.parametrize(
    ("body", "engine"),
    [
        pytest.param(MANY, "auto", id="conjuncts"),
        pytest.param(GROUPED, "auto", id="grouped"),
        *(pytest.param(DEEP, engine, id=f"deep-{engine}") for engine in GENERIC),
    ],
)
def test_large_formulas_work(tmp_path, body, engine):
    (tmp_path / "p.msol").write_text(f"maximize X: {body}")
    (tmp_path / "g.col").write_text("p edge 3 2\ne 1 2\ne 2 3\n")
    run = spawn("check", "p.msol", "g.col", "--start=1", "--target=2", "--engine", engine, cwd=tmp_path)
    assert run.status == 0 and run.out.startswith("yes: 2 steps")
