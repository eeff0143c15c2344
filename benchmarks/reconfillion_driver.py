"""Ask reconfillion for a set farthest from START, or for the way to TARGET, and print it as msolreconf does.

    python reconfillion_driver.py PROBLEM GRAPH RULE K START [TARGET]

GRAPH has one edge a line and no isolated vertex. K is `-` for no bound, and a set is written `1,4,7`.
The problem `spanning-tree` needs TARGET and the rule `tj`, and its sets are written `1-2,2-4`.
This runs in the peer's own Python, so it imports nothing of ours.
"""

import json
import sys
from importlib import import_module
from itertools import pairwise


def main(problem: str, graph: str, rule: str, k: str, *ends: str) -> None:
    graphillion, reconf = import_module("graphillion"), import_module("reconfillion.reconf")
    with open(graph) as file:
        edges = [tuple(map(int, line.split())) for line in file]
    graphillion.GraphSet.set_universe(edges)
    if problem == "spanning-tree":
        trees = ([tuple(map(int, word.split("-"))) for word in end.split(",")] for end in ends)
        way = reconf.get_reconf_seq(*trees, graphillion.GraphSet.trees(is_spanning=True), model=rule)
        steps = [{"remove": list(old - new), "add": list(new - old)} for old, new in pairwise(way)]
        print(json.dumps({"answer": "yes" if way else "no", "length": len(steps), "steps": steps}))
        return
    family = getattr(graphillion.VertexSetSet, problem.replace("-", "_") + "s")(edges)
    options: dict[str, object] = {"model": rule, "graph": edges if rule == "ts" else None}
    if k != "-":
        options["lower" if problem == "independent-set" else "upper"] = int(k)
    search = reconf.get_longest_shortest_seq if len(ends) == 1 else reconf.get_reconf_seq
    sequence = search(*(list(map(int, end.split(","))) for end in ends), family, **options)
    farthest = {"distance": len(sequence) - 1, "set": sorted(sequence[-1])} if sequence else None
    print(json.dumps({"answer": "yes" if sequence else "no", "farthest": farthest}))


if __name__ == "__main__":
    main(*sys.argv[1:])
