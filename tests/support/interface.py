"""What programs can rely on, read off the running product: flags, functions' arguments, and attributes."""

import contextlib
import inspect
import io
import re

import networkx as nx

import msolreconf
from msolreconf import testing
from msolreconf.cli import main


def flags(command):
    with contextlib.redirect_stdout(io.StringIO()) as text:
        assert main([*command.split(), "--help"]) == 0
    spellings = re.findall(r"(?m)^  (-\S.*?)(?:  |$)", text.getvalue())
    return sorted(re.findall(r"(?<![\w-])--?[a-z][\w-]*", " ".join(spellings)))


def arguments(name):
    module = testing if name.startswith("testing.") else msolreconf
    parameters = inspect.signature(getattr(module, name.removeprefix("testing."))).parameters.values()
    return [
        [one.name, one.kind.name, None if one.default is one.empty else repr(one.default)]
        for one in parameters
    ]


def samples():
    """An object of each public class, by the class's name."""
    question = "independent-set", nx.path_graph(3), [0], [2]
    result, cases = msolreconf.check(*question), []
    testing.assert_solver("clique", lambda case: cases.append(case) or "unknown", cases=1, allow_unknown=True)
    others = msolreconf.solve(*question[:2]), msolreconf.count(*question[:2]), msolreconf.load("clique")
    explored = msolreconf.explore(*question[:2], start=[0], diameter=True, threshold=True)
    others += explored, explored.farthest
    objects = result, result.steps[0], msolreconf.verify(*question, result), *others, cases[0]
    return {type(one).__name__: one for one in objects}
