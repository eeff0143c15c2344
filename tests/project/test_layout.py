"""Who may import whom."""

import ast
from functools import cache
from importlib.util import resolve_name

import pytest
from setuptools import find_packages

from support.data import TOP

LAYERS = ["base", "graphs", "msol", "compiler", "solvers", "msolreconf"]


def module_of(path):
    parts = path.relative_to(TOP).with_suffix("").parts
    return ".".join(["msolreconf"] * (parts[0] != "msolreconf") + list(parts))


def sources(*folders):
    return [path for folder in folders for path in (TOP / folder).rglob("*.py")]


def statements(path):
    return [
        node
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Import | ast.ImportFrom)
    ]


@cache
def imports(path):
    """The full names that a file imports, also within functions."""
    names, package = [], module_of(path).rpartition(".")[0]
    for node in statements(path):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names += [f"{module}.{alias.name}" for alias in node.names]
        else:
            names += [alias.name for alias in node.names]
    return names


def ours(*folders):
    return {
        (path, name) for path in sources(*folders) for name in imports(path) if name.split(".")[0] in LAYERS
    }


def test_each_layer_imports_only_those_below():
    for height, layer in enumerate(LAYERS[1:-1], 2):
        allowed = tuple(f"msolreconf.{below}." for below in LAYERS[:height])
        assert ours(layer) and not [pair for pair in ours(layer) if not pair[1].startswith(allowed)]
    assert not [name for _, name in ours("base") if not name.startswith("msolreconf.base.")]


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_a_linked_folder_has_only_relative_imports_of_ours(layer):
    assert (TOP / "msolreconf" / layer).resolve() == TOP / layer
    nodes = [node for path in sources(layer) for node in statements(path)]
    assert not [line for line in map(ast.unparse, nodes) if line.split()[1].startswith("msolreconf")]


def test_the_engines_that_check_each_other_share_nothing_after_the_normal_form():
    def reached(*folders):
        return {
            ".".join(name.split(".")[1:3])
            for _, name in ours(*folders)
            if not name.startswith(("msolreconf.base", "msolreconf.graphs"))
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


def test_every_package_is_found_for_the_wheel():
    found = {module_of(path).rpartition(".")[0] for path in sources(*LAYERS)}
    assert found == set(find_packages(TOP, include=["msolreconf*"]))
