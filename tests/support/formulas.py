"""Random `.msol` texts: nested set quantifiers, shadowing, guards, set terms, counts, edges and defs."""

from functools import cache

from msolreconf.compiler.problem import Problem

# Formulas whose feasible sets are tightly wedged, which is what makes detours and noes. {S} is a set term.
TIGHT = [
    "independent({S})",
    "dominating({S})",
    "connected({S})",
    "acyclic({S})",
    "bipartite({S})",
    "clique({S})",
    "forall x. exists y in {S}. E(x, y)",
    "forall x, y. E(x, y) -> x in {S} or y in {S}",
    "dominating({S}) and connected({S})",
    "dominating({S}) and independent({S})",
    "forall x in {S}, y in {S}, z. E(x, z) and E(y, z) -> x = y",
    "forall x in {S}. exists y in {S}. E(x, y)",
    "exists x. x in {S}",
    "forall x, y. E(x, y) and x in T -> (x in {S} <-> y in {S})",
    "forall x. x in T -> exists y in {S}. E(x, y) and forall z in {S}. E(x, z) -> z = y",
    "forall x in {S}. exists y. E(x, y) and y notin {S} and forall z in {S}. E(y, z) -> z = x",
    "not connected({S})",
    "not acyclic({S}) or {S} = empty",
    "exists Y subset {S}. independent(Y) and forall x in {S}. x in Y or exists y in Y. E(x, y) and y notin T",
    "forall Y subset {S}. Y = empty or exists x in Y. forall y in Y. not E(x, y) or y in T",
    "forall v. v in {S} or |N(v) inter {S}| >= 2",
    "forall v. |N[v] inter {S}| % 2 = 1",
    "forall x in {S}, y in {S}. x = y or dist(x, y) > 2",
    "forall B. {S} subset B and (forall u in B. |N(u) \\ B| != 1) -> B = V",
]
# The same for sets of edges, and for sets of vertices that are judged by edges. U is a label of edges.
TIGHT_EDGES = [
    "matching({S})",
    "forest({S})",
    "spanning({S})",
    "spanning({S}) and forest({S})",
    "ends({S}) = V",
    "forall v. |edges(v) inter {S}| = 1 or v in T",
    "forall v. |edges(v) inter {S}| % 2 = 0",
    "matching({S}) and forall e in E. ends(e) inter ends({S}) != empty",
    "forall e in {S}, f in {S}. e = f or dist(ends(e), ends(f)) > 1",
    "not forest({S} union U) or |{S}| <= 1",
    "spanning({S} union U) and independent(T \\ ends({S}))",
]
TIGHT_BY_EDGES = [
    "dominating({S}) and exists M subset E. matching(M) and ends(M) = {S}",
    "forall e in E \\ U. exists v in e. v in {S}",
    "forest(edges({S}))",
    "connected({S}) and forall e in U. |ends(e) inter {S}| != 1",
]
_COMPARISONS = ["=", "!=", "<", "<=", ">", ">="]


class Writer:
    """`elements` and `sets` are the names in scope. Those in `edges` are an edge, or a set of edges."""

    def __init__(self, rng, set_quantifiers=2, edges=()):
        self.rng = rng
        self.sets_left = set_quantifiers
        self.edges = {*edges, *"efgFG"} if edges else set()

    def of_sort(self, names, edge):
        return [name for name in names if (name in self.edges) == edge]

    def sort(self):
        return bool(self.edges) and self.rng.random() < 0.5

    def term(self, elements, sets, edge=False, depth=1):
        rng, roll = self.rng, self.rng.random()
        if depth and roll < 0.2:
            left, right = (self.term(elements, sets, edge, depth - 1) for _ in range(2))
            return "(" + rng.choice([" union ", " inter ", " \\ "]).join([left, right]) + ")"
        if depth and roll < 0.4:
            return self.textbook_term(elements, sets, edge)
        named = self.of_sort(sets, edge)
        return (
            rng.choice(["VE"[edge], "empty"]) if rng.random() < 0.08 else rng.choice(named + named[-1:] * 2)
        )

    def argument(self, elements, sets, edge):
        """One element, or a set."""
        named = self.of_sort(elements, edge)
        return (
            self.rng.choice(named)
            if named and self.rng.random() < 0.8
            else self.term(elements, sets, edge, 0)
        )

    def textbook_term(self, elements, sets, edge):
        rng, named, roll = self.rng, self.of_sort(elements, edge), self.rng.random()
        if roll < 0.2 and named:
            return "{" + ", ".join(rng.choices(named, k=rng.choice([1, 1, 2]))) + "}"
        if roll < 0.4:
            name = rng.choice("efg" if edge else "xyz")
            guard = f" in {self.term(elements, sets, edge, 0)}" if edge or rng.random() < 0.5 else ""
            return f"{{{name}{guard} : {self.formula(rng.choice([0, 0, 1]), (*elements, name), sets)}}}"
        if not edge and self.sort():
            return f"ends({self.argument(elements, sets, True)})"
        return ("edges({})" if edge else rng.choice(["N({})", "N[{}]"])).format(
            self.argument(elements, sets, False)
        )

    def measure(self, elements, sets):
        rng, edge, roll = self.rng, self.sort(), self.rng.random()
        bound = f"{rng.choice(_COMPARISONS)} {rng.choice(['0', '1', '1', '2', 'c', 'c + 1', 'c - 1', '4'])}"
        if roll < 0.3:
            here, there = (self.argument(elements, sets, False) for _ in range(2))
            return f"dist({here}, {there}) {bound}"
        counted = self.term(elements, sets, edge)
        if self.of_sort(elements, False) and rng.random() < 0.6:
            counted = f"{self.textbook_term(elements, sets, edge)} inter {counted}"
        if roll < 0.45:
            return f"|{counted}| % {rng.choice('123c')} {rng.choice(['=', '=', '!='])} {rng.randrange(3)}"
        return f"|{counted}| {bound}"

    def atom(self, elements, sets):
        rng = self.rng
        if rng.random() < 0.2:
            return self.measure(elements, sets)
        if elements and rng.random() < 0.88:
            x = rng.choice([*elements, elements[-1]])
            edge = x in self.edges
            y = rng.choice([other for other in elements if other != x] or elements)
            s = self.term(elements, sets, edge)
            atoms = [f"{x} in {s}", f"{x} notin {s}"] * 2 + [f"has({s}, {x})" if edge else f"near({x}, {s})"]
            if edge != (y in self.edges):
                atoms += [f"{y} in {x}" if edge else f"{x} in {y}"] * 5
            elif x != y:
                atoms += [
                    f"{x} = {y}",
                    f"{x} != {y}",
                    *[f"E({x}, {y})", f"E({y}, {x})", f"E({x}, {y})"] * (not edge),
                ]
            return rng.choice(atoms)
        edge = self.sort()
        s, t = self.term(elements, sets, edge), self.term(elements, sets, edge)
        shapes = ["matching"] if edge else ["independent", "dominating", "clique"]
        shapes += (["forest", "spanning"] if edge else ["connected", "acyclic", "bipartite"]) * (
            self.sets_left > 0
        )
        relations = [f"{s} {relation} {t}" for relation in ("subset", "proper subset", "=", "!=")]
        return rng.choice([*relations, *[f"{rng.choice(shapes)}({s})"] * 4])

    def formula(self, depth, elements=(), sets=("T", "X")):
        rng = self.rng
        roll = rng.random()
        if depth <= 0:
            return rng.choice(["true", "false"]) if roll < 0.02 else self.atom(elements, sets)
        word, edge = rng.choice(["forall", "exists"] * 7 + ["exists!"]), self.sort()
        if roll < 0.22 and self.sets_left:
            self.sets_left -= 1
            name = rng.choice(self.of_sort("YYZZXTFG"[: 8 if self.edges else 6], edge))
            guard = f" subset {self.term(elements, sets, edge)}" if edge or rng.random() < 0.6 else ""
            if edge and guard == " subset empty":
                guard = " subset E"
            return f"({word} {name}{guard}. {self.formula(depth, elements, (*sets, name))})"
        if roll < (0.85, 0.65, 0.35, 0)[min(len(elements), 3)]:
            names = "efg" if edge else "xyz"
            name = rng.choice(names) if rng.random() < 0.15 else names[len(elements)]
            guard = f" in {self.term(elements, sets, edge)}" if edge or rng.random() < 0.4 else ""
            body = self.formula(depth - (rng.random() < 0.5), (*elements, name), sets)
            return f"({word} {name}{guard}. {body})"
        if roll > 0.94:
            return f"not {self.formula(depth, elements, sets)}"
        connective = rng.choice(["and", "and", "or", "or", "->", "<->"])
        parts = [
            self.formula(depth - rng.choice([1, 1, 2]), elements, sets) for _ in range(rng.choice([2, 2, 3]))
        ]
        return "(" + f" {connective} ".join(parts) + ")"


_HEAD = """label T
param c = 2
def near(x, S) := exists y in S. E(x, y) or x = y and y in T
def has(S, x) := exists y in S. x = y
"""


def _tight_text(rng, of_edges, edges):
    terms = (
        ["X", "X", "X", "(E \\ X)", "(X union U)"] if of_edges else ["X", "X", "X", "(V \\ X)", "(X union T)"]
    )
    return rng.choice(TIGHT_EDGES if of_edges else TIGHT_BY_EDGES if edges else TIGHT).format(
        S=rng.choice(terms)
    )


def _file(rng, body, of_edges, edges):
    statement = f"{rng.choice(['minimize', 'maximize'])} X{' subset E' * of_edges}: {body}\n"
    return _HEAD + "label U subset E\n" * edges + statement


def random_text(rng, set_quantifiers=2, edges=False):
    """A problem with the label T. Half of them mix a random formula with a tight one.

    With `edges` it also has the label U of edges, and X is a set of edges more often than not.
    """
    of_edges = edges and rng.random() < 0.65
    writer = Writer(rng, set_quantifiers, ["U"] * edges + ["X"] * of_edges)
    body = writer.formula(rng.choice([2, 2, 3]), (), ("T", *["U"] * edges, "X"))
    if rng.random() < 0.5:
        tight = _tight_text(rng, of_edges, edges)
        body = rng.choice([f"({tight}) and {body}", f"({tight}) or {body}", f"({tight}) <-> {body}", tight])
    return _file(rng, body, of_edges, edges)


def random_problem(rng, set_quantifiers=2, edges=False):
    return Problem(random_text(rng, set_quantifiers, edges), "<random>")


def tight_problem(rng, edges=False):
    of_edges = edges and rng.random() < 0.75
    return _compiled(_file(rng, _tight_text(rng, of_edges, edges), of_edges, edges), "<tight>")


_compiled = cache(Problem)
