"""Who may import whom."""

import ast
import sys
from functools import cache
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from itertools import combinations

import pytest
from setuptools import find_packages

from msolreconf.solvers.portfolio.registry import ENGINES
from msolreconf.solvers.question.rules import RULES
from support.commands import spawn
from support.data import TOP

LAYERS = ["base", "graphs", "msol", "checker", "compiler", "solvers", "msolreconf"]


def module_of(path):
    parts = path.relative_to(TOP).with_suffix("").parts
    return ".".join(["msolreconf"] * (parts[0] != "msolreconf") + list(parts))


def sources(*folders):
    """Each file once: links are not followed."""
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


def test_a_checkout_loads_no_module_under_two_names():
    script = "import msolreconf.solvers\ntry: import solvers\nexcept ImportError: print('refused')"
    assert spawn("-c", script, command=[sys.executable], cwd=TOP).out == "refused\n"


def test_no_import_cycles():
    modules = {module_of(path).removesuffix(".__init__"): path for path in sources(*LAYERS)}
    needs = {
        module: {name if name in modules else name.rpartition(".")[0] for name in imports(path)} - {module}
        for module, path in modules.items()
    }
    assert set(TopologicalSorter(needs).static_order()) >= modules.keys()


STATIONS = {
    "processes": [],
    "question": [],
    "lowering": ["processes", "question"],
    "common": ["processes", "question"],
    "certifying": ["question"],
    "engines": ["processes", "question", "common", "certifying"],
    "replay": ["question", "engines"],
    "exploration": ["processes", "question", "replay"],
    "portfolio": ["processes", "question", "lowering", "replay", "exploration", "certifying"],
}


def test_the_stations_import_one_way():
    entries = {path.name for path in (TOP / "solvers").iterdir()} - {"__init__.py", "__pycache__"}
    assert entries == STATIONS.keys()
    for station, allowed in STATIONS.items():
        parts = (name.split(".") for _, name in ours(f"solvers/{station}"))
        assert {part[2] for part in parts if part[1] == "solvers"} <= {station, *allowed}, station


@pytest.mark.parametrize("engine", ENGINES)
def test_no_engine_imports_another(engine):
    names = [name for _, name in ours(f"solvers/engines/{engine}")]
    assert names and {name.split(".")[3] for name in names if ".solvers.engines." in name} <= {engine}


@pytest.mark.parametrize(("one", "other"), list(combinations(ENGINES, 2)))
def test_engines_with_an_algorithm_in_common_declare_it(one, other):
    """`routes` only writes out steps, which are replayed. `literal` is the paper's loop over σ."""
    first, second = (
        {name.split(".")[3] for _, name in ours(f"solvers/engines/{engine}") if ".solvers.common." in name}
        for engine in (one, other)
    )
    declared = {one, *ENGINES[one].uses} & {other, *ENGINES[other].uses}
    assert declared or first & second <= {"routes", "literal"}


def test_the_engines_that_check_each_other_share_nothing_after_the_normal_form():
    def reached(*folders):
        return {
            ".".join(name.split(".")[1:4] if ".solvers." in name else name.split(".")[1:3])
            for _, name in ours(*folders)
            if not name.startswith(("msolreconf.base", "msolreconf.graphs", "msolreconf.solvers.question"))
        }

    shared = reached("compiler/automaton", "solvers/engines/automaton") & reached(
        "compiler/clauses", "solvers/engines/sat"
    )
    assert shared <= {
        "compiler.formula",
        "compiler.walker",
        "msol.syntax",
        "solvers.processes.progress",
        "solvers.common.literal",
    }
    brute = imports(TOP / "solvers/engines/brute/__init__.py")
    assert not [name for name in brute if name.startswith("msolreconf.compiler")]


def test_the_checker_imports_only_the_readers_the_syntax_tree_and_the_sat_library():
    names = {name for path in sources("checker") for name in imports(path)}
    outside = {name for name in names if name.split(".")[0] not in sys.stdlib_module_names}
    allowed = tuple(f"msolreconf.{part}" for part in ("checker.", "base.", "graphs.", "msol.syntax"))
    assert outside and not [name for name in outside if not name.startswith(allowed)]
    modules = ", ".join(module_of(path).removesuffix(".__init__") for path in sources("checker"))
    loaded = spawn("-c", f"import sys, {modules}; print(*sys.modules)", command=[sys.executable]).out.split()
    assert "msolreconf.checker.claims" in loaded
    assert not [name for name in loaded if name.startswith(("msolreconf.compiler", "msolreconf.solvers"))]


def test_no_code_compares_a_rule_s_name():
    trees = {path: ast.parse(path.read_text()) for path in sources(*LAYERS)}
    assert not [
        (path.name, node.lineno)
        for path, tree in trees.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Compare | ast.MatchValue)
        and any(isinstance(part, ast.Constant) and part.value in RULES for part in ast.walk(node))
    ]


def test_every_package_is_found_for_the_wheel():
    found = {module_of(path).rpartition(".")[0] for path in sources(*LAYERS)}
    assert found == set(find_packages(TOP, include=["msolreconf*"]))
