"""Vertex cover reconfiguration by breadth-first search, with an optimisation that looks safe and is not.

usage: solver.py GRAPH SETS K L [--all-vertices]

Prints a sequence in the CoRe Challenge's format. It needs nothing but Python.
"""

import sys

Cover = frozenset[int]


def read(path: str) -> list[tuple[str, list[str]]]:
    """The lines of a DIMACS or .dat file, as (tag, the other words)."""
    with open(path) as file:
        return [(words[0], words[1:]) for words in map(str.split, file) if words]


def reconfigure(
    neighbours: dict[int, set[int]], start: Cover, target: Cover, k: int, max_steps: int, all_vertices: bool
) -> list[Cover] | None:
    """A shortest list of vertex covers from start to target, or None."""
    # The optimisation: why move a vertex that is neither in the difference nor next to it?
    difference = start ^ target
    movable = set(neighbours) if all_vertices else difference.union(*(neighbours[v] for v in difference))

    paths = {start: [start]}
    queue = [start]
    for cover in queue:
        if cover == target:
            return paths[cover]
        if len(paths[cover]) > max_steps:
            continue
        for v in sorted(movable):
            allowed = neighbours[v] <= cover if v in cover else len(cover) < k
            after = cover ^ {v}
            if allowed and after not in paths:
                paths[after] = [*paths[cover], after]
                queue.append(after)
    return None


def main(graph_file: str, sets_file: str, k: str, max_steps: str, *flags: str) -> None:
    neighbours: dict[int, set[int]] = {}
    for tag, words in read(graph_file):
        if tag == "p":
            neighbours = {v: set() for v in range(1, int(words[1]) + 1)}
        elif tag == "e":
            u, v = map(int, words)
            neighbours[u].add(v)
            neighbours[v].add(u)
    sets = {tag: frozenset(map(int, words)) for tag, words in read(sets_file)}
    path = reconfigure(neighbours, sets["s"], sets["t"], int(k), int(max_steps), "--all-vertices" in flags)
    print("s", *sorted(sets["s"]))
    print("t", *sorted(sets["t"]))
    print("a NO" if path is None else "a YES")
    for cover in path or []:
        print("a", *sorted(cover))


if __name__ == "__main__":
    main(*sys.argv[1:])
