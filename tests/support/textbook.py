"""Problems as papers state them, and near misses: the same texts with a word or two changed."""

import re
from functools import cache

from msolreconf.base.errors import InputError
from msolreconf.compiler.masks import bits
from msolreconf.compiler.passes import normal_form
from msolreconf.compiler.problem import parse
from msolreconf.compiler.tables import feasible_sets
from msolreconf.graphs.graph import Graph
from msolreconf.oracle.effort import Effort
from msolreconf.solvers.question import Instance

DOMINATES = "(forall p. p in {0} or exists q in {0}. E(p, q))"
STUCK = "(forall u in B, v. E(u, v) and v notin B -> exists w. w != v and E(u, w) and w notin B)"

# After the passes these are first-order, and each quantifier but the outermost has a guard.
LOCAL = {
    "secure domination": f"{DOMINATES.format('X')} and forall u. u in X or exists v in X. E(u, v) and "
    f"exists Y. (forall z. z in Y <-> z = u or z in X and z != v) and {DOMINATES.format('Y')}",
    "a swap defined in parts": "dominating(X) and forall u. u in X or exists v in X. E(u, v) and exists Y. "
    "u in Y and v notin Y and (forall z. z != u and z != v -> (z in Y <-> z in X)) and dominating(Y)",
    "a swap that keeps independence": "independent(X) and forall v in X. exists u. E(u, v) and exists Y. "
    "(forall z. z in Y <-> z = u or z in X and z != v) and independent(Y)",
    "minimal domination": f"{DOMINATES.format('X')} and forall Y subset X. {DOMINATES.format('Y')} -> Y = X",
    "minimal total domination": "(forall p. exists q in X. E(p, q)) and not exists Y subset X. "
    "Y != X and forall p. exists q in Y. E(p, q)",
    "maximal independence": "independent(X) and forall Y. X subset Y and independent(Y) -> Y subset X",
    "minimal cover": "independent(V \\ X) and forall Y subset X. Y != X -> not independent(V \\ Y)",
    "locating domination": f"{DOMINATES.format('X')} and forall u, v. u notin X and v notin X and u != v -> "
    "exists x in X. not (E(u, x) <-> E(v, x))",
    "identifying code": "(forall u. exists x in X. x = u or E(u, x)) and forall u, v. u = v or "
    "not forall x in X. (x = u or E(u, x)) <-> (x = v or E(v, x))",
    "a named neighbourhood": "exists D. (forall x in X, y. E(x, y) -> y in D) and "
    "(forall y in D. exists x in X. E(x, y)) and forall a in D. a in T or exists b. E(a, b) and b notin D",
}
# Far pairs, where no other conjunct settles them.
FAR = {
    "locating set": "forall u, v. u notin X and v notin X and u != v -> "
    "exists x in X. not (E(u, x) <-> E(v, x))",
    "someone undominated": "forall v in X. exists z. forall y in X. y = v or y != z and not E(y, z)",
}
PATHS = {
    "separator": "not exists P subset V \\ X. connected(P) and P inter T != empty and "
    "exists t in P. forall w. E(t, w) -> w in T",
    "multiway cut": "forall s in T, t in T. s != t -> "
    "not exists P subset V \\ X. s in P and t in P and connected(P)",
    "all reach X": "forall v. exists P subset X union T. connected(P) and P inter X != empty and "
    "exists w in P. w = v or E(w, v)",
    "no lone component": "forall C subset X. C != empty and connected(C) and "
    "(forall a in C, b in X. E(a, b) -> b in C) -> forall a in C. exists b in C. E(a, b)",
    "semidefinite forcing": "forall B. X subset B and B != V -> exists W subset V \\ B. connected(W) and "
    "(forall a in W, b. E(a, b) -> b in W or b in B) and "
    "exists u in B, v in W. E(u, v) and forall w in W. E(u, w) -> w = v",
}
CLOSURES = {
    "zero forcing": f"forall B. X subset B and {STUCK} -> B = V",
    "zero forcing by the rest": f"forall B. V \\ X subset B and {STUCK} -> T subset B",
    "power domination": f"forall B. (forall x in X, y. x = y or E(x, y) -> y in B) and {STUCK} -> B = V",
    "skew forcing": "forall F subset V \\ X. F = empty or exists u, v in F. E(u, v) and "
    "forall w in F. E(u, w) -> w = v",
    "percolation": "forall B. X subset B and "
    "(forall v, a in B, b in B. a != b and E(v, a) and E(v, b) -> v in B) -> B = V",
    "no hole": "not exists C subset V \\ X. connected(C) and not clique(C) and forall v in C. "
    "exists a in C, b in C. a != b and E(v, a) and E(v, b) and forall c in C. E(v, c) -> c = a or c = b",
}
TEXTBOOK = LOCAL | FAR | PATHS | CLOSURES

_ALIKE = [
    ["and", "or", "->", "<->"],
    ["in", "notin"],
    ["=", "!="],
    ["forall", "exists"],
    ["not", "not not"],
    ["X", "T", "Y", "V", "(V \\ X)"],
    ["B", "X"],
    ["P", "X", "(P union T)"],
    ["C", "X"],
    ["W", "B"],
    ["u", "v", "w", "z"],
    ["a", "b"],
    ["p", "q"],
    ["x", "y", "u"],
    ["union", "inter"],
    ["connected", "acyclic", "independent", "dominating"],
]


@cache
def stated(name, sense="minimize"):
    return parse(f"label T\n{sense} X: {TEXTBOOK[name]}\n")


def near_miss(rng, name):
    while True:
        words = re.findall(r"<->|->|!=|\w+|\S", TEXTBOOK[name])
        for _ in range(rng.choice([1, 1, 2])):
            groups = []
            while not groups:
                place = rng.randrange(len(words))
                groups = [group for group in _ALIKE if words[place] in group]
            words[place] = rng.choice([word for word in rng.choice(groups) if word != words[place]])
        try:
            return parse(f"label T\n{rng.choice(['minimize', 'maximize'])} X: {' '.join(words)}\n")
        except InputError:
            continue


def sparse_graph(rng, n):
    """Long and thin, so that some vertices are far apart. It need not be connected."""
    edges = [(v, rng.randrange(max(0, v - 2), v)) for v in range(1, n) if rng.random() < 0.9]
    edges += [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.choice([0, 1, 2]) if n else 0)]
    return Graph.from_edges(n, edges)


def drawn(rng, name):
    """The problem or a near miss on a small graph, and its feasible sets, read without the later passes."""
    problem = (
        near_miss(rng, name) if rng.random() < 0.5 else stated(name, rng.choice(["minimize", "maximize"]))
    )
    plain = normal_form(problem.syntax, recognise=False)
    n = next(n for n in range(rng.randint(4, 8), 0, -1) if Effort(plain)(n) < 30_000)
    graph, labels = sparse_graph(rng, n), {"T": frozenset(v for v in range(n) if rng.random() < 0.35)}
    table = feasible_sets(plain, "X", graph, labels)
    feasible = {frozenset(bits(mask)) for mask in range(1 << n) if table >> mask & 1}
    return Instance(problem=problem, graph=graph, labels=labels), feasible
