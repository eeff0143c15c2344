"""Time one function of the Python API on a 6-cycle: `python tiny_questions.py PROBLEM FUNCTION`."""

from __future__ import annotations

import json
import sys
import time
from collections.abc import Callable
from itertools import islice, permutations
from statistics import median

import networkx as nx

import msolreconf


def main(name: str, function: str) -> None:
    problem = msolreconf.load(name)
    questions: dict[str, Callable[[nx.Graph[int], tuple[int, ...]], object]] = {
        "check": lambda graph, v: msolreconf.check(problem, graph, v[:4], v[2:], k=4).length,
        "solve": lambda graph, v: msolreconf.solve(problem, graph).size,
        "count": lambda graph, v: msolreconf.count(problem, graph).count,
        "explore": lambda graph, v: msolreconf.explore(problem, graph).sets,
    }
    answers, times = set(), []
    # Each call gets a new graph, whose vertices go round in another order.
    for ring in islice(permutations(range(6)), 0, None, 7):
        graph = nx.empty_graph(6)
        nx.add_cycle(graph, ring)
        began = time.perf_counter()
        answers.add(str(questions[function](graph, ring)))
        times.append(time.perf_counter() - began)
    print(json.dumps({"answer": " or ".join(sorted(answers)), "seconds": median(times)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
