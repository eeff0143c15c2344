import ast
import tomllib

from support.data import TOP

LAYERS = ["graphs", "msol", "compiler", "solvers", "msolreconf"]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, path
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def ours(*folders):
    return {
        (path, name)
        for folder in folders
        for path in (TOP / folder).rglob("*.py")
        for name in imports(path)
        if name.split(".")[0] in LAYERS
    }


def test_each_layer_imports_only_those_below():
    for height, layer in enumerate(LAYERS[:-1], 1):
        allowed = tuple(f"msolreconf.{below}." for below in LAYERS[:height])
        assert ours(layer) and not [pair for pair in ours(layer) if not pair[1].startswith(allowed)]


def test_the_engines_that_check_each_other_share_nothing_after_the_normal_form():
    def reached(*folders):
        return {
            ".".join(name.split(".")[1:3])
            for _, name in ours(*folders)
            if not name.startswith("msolreconf.graphs")
        }

    shared = reached("compiler/automaton", "solvers/automaton") & reached("compiler/clauses", "solvers/sat")
    assert shared <= {
        "compiler.formula",
        "compiler.show",
        "solvers.question",
        "solvers.progress",
        "solvers.literal",
    }
    assert not [name for name in imports(TOP / "solvers/brute.py") if name.startswith("msolreconf.compiler")]


def test_every_package_is_listed_for_the_wheel():
    found = {
        ".".join(["msolreconf"] * (layer != "msolreconf") + list(path.parent.relative_to(TOP).parts))
        for layer in LAYERS
        for path in (TOP / layer).rglob("*.py")
    }
    assert found == set(tomllib.loads((TOP / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"])
