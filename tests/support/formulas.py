"""Random `.msol` texts: nested set quantifiers, shadowing, guards, set terms, labels and defs."""

from functools import cache

from msolreconf.compiler.problem import parse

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
]


class Writer:
    def __init__(self, rng, set_quantifiers=2):
        self.rng = rng
        self.sets_left = set_quantifiers

    def term(self, sets, depth=1):
        rng = self.rng
        if depth and rng.random() < 0.25:
            operator = rng.choice(["union", "inter", "\\"])
            return f"({self.term(sets, depth - 1)} {operator} {self.term(sets, depth - 1)})"
        return rng.choice(["V", "empty"]) if rng.random() < 0.08 else rng.choice([*sets, *sets[-1:] * 2])

    def atom(self, vertices, sets):
        rng = self.rng
        if vertices and rng.random() < 0.88:
            x = rng.choice([*vertices, vertices[-1]])
            others = [v for v in vertices if v != x] or vertices
            y, s = rng.choice(others), self.term(sets)
            pairs = [
                f"E({x}, {y})",
                f"E({y}, {x})",
                f"E({x}, {y})",
                f"{x} = {y}",
                f"{x} != {y}",
                f"near({x}, {s})",
            ]
            return rng.choice([f"{x} in {s}", f"{x} notin {s}"] * 2 + (pairs if x != y else pairs[-1:]))
        s, t = self.term(sets), self.term(sets)
        shapes = ["independent", "dominating", "clique"]
        shapes += ["connected", "acyclic", "bipartite"] * (self.sets_left > 0)
        return rng.choice(
            [f"{s} subset {t}", f"{s} = {t}", f"{s} != {t}", *[f"{rng.choice(shapes)}({s})"] * 3]
        )

    def formula(self, depth, vertices=(), sets=("T", "X")):
        rng = self.rng
        roll = rng.random()
        if depth <= 0:
            return rng.choice(["true", "false"]) if roll < 0.02 else self.atom(vertices, sets)
        word = rng.choice(["forall", "exists"])
        if roll < 0.22 and self.sets_left:
            self.sets_left -= 1
            name = rng.choice("YYZZXT")
            guard = f" subset {self.term(sets)}" if rng.random() < 0.6 else ""
            return f"({word} {name}{guard}. {self.formula(depth, vertices, (*sets, name))})"
        if roll < (0.85, 0.65, 0.35, 0)[min(len(vertices), 3)]:
            name = rng.choice("xyz") if rng.random() < 0.15 else "xyz"[len(vertices)]
            guard = f" in {self.term(sets)}" if rng.random() < 0.4 else ""
            body = self.formula(depth - (rng.random() < 0.5), (*vertices, name), sets)
            return f"({word} {name}{guard}. {body})"
        if roll > 0.94:
            return f"not {self.formula(depth, vertices, sets)}"
        connective = rng.choice(["and", "and", "or", "or", "->", "<->"])
        parts = [
            self.formula(depth - rng.choice([1, 1, 2]), vertices, sets) for _ in range(rng.choice([2, 2, 3]))
        ]
        return "(" + f" {connective} ".join(parts) + ")"


def random_text(rng, set_quantifiers=2):
    """A problem with the label T. Half of them mix a random formula with a tight one."""
    writer = Writer(rng, set_quantifiers)
    body = writer.formula(rng.choice([2, 2, 3]))
    if rng.random() < 0.5:
        tight = rng.choice(TIGHT).format(S=rng.choice(["X", "X", "X", "(V \\ X)", "(X union T)"]))
        body = rng.choice([f"({tight}) and {body}", f"({tight}) or {body}", f"({tight}) <-> {body}", tight])
    sense = rng.choice(["minimize", "maximize"])
    return f"label T\ndef near(x, S) := exists y in S. E(x, y) or x = y and y in T\n{sense} X: {body}\n"


def random_problem(rng, set_quantifiers=2):
    return parse(random_text(rng, set_quantifiers))


def tight_problem(rng):
    return _tight(rng.choice(TIGHT), rng.choice(["X", "X", "(V \\ X)"]), rng.choice(["minimize", "maximize"]))


@cache
def _tight(body, term, sense):
    return parse(f"label T\n{sense} X: {body.format(S=term)}\n")
