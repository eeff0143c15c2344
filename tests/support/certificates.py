"""Certificates made and checked in this process, for many small questions."""

from msolreconf.base.errors import InputError
from msolreconf.base.records import replace
from msolreconf.checker import reading
from msolreconf.checker.certificate import Certificate
from msolreconf.checker.claims import obligations
from msolreconf.checker.obligations import discharge
from msolreconf.checker.question import Rejected
from msolreconf.msol.semantics import holds
from msolreconf.solvers.certifying import posed
from msolreconf.solvers.engines import brute
from msolreconf.solvers.portfolio.certify import argued, draft
from msolreconf.solvers.portfolio.registry import ENGINES
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question.rules import read_rule
from support.questions import random_question

RULES = [read_rule("tar"), read_rule("tj"), read_rule("ts"), read_rule("tj", 2)]
SLOTS = {f"{one.name}.{slot.function}": (one, slot) for one in ENGINES.values() for slot in one.certify}


def any_question(rng, **options):
    """With or without a bound on the length, which may be exact, or a σ."""
    rule = rng.choice([*RULES, RULES[0]])
    question = random_question(rng, rule, bounded=rng.random() < 0.7, edges=rng.random() < 0.3, **options)
    if question.max_steps is None or rng.random() < 0.6:
        return question
    if rng.random() < 0.15:
        question = replace(question, target=question.start)
    question = replace(question, exactly=True)
    if rule.swaps or rng.random() < 0.4:
        return question
    spare = max(0, question.max_steps - question.least_steps) // 2
    signs = ["+"] * len(question.target - question.start) + ["-"] * len(question.start - question.target)
    signs += "+-" * spare
    return replace(question, sigma="".join(rng.sample(signs, len(signs))), max_steps=len(signs))


def truth(question):
    return brute.decide(question, Progress())


def certificates(question, answer, slots=SLOTS):
    """The text from each way to certify that succeeds. One that needs no engine is called 'direct'."""
    begun = draft(question, answer, Progress())
    if not isinstance(begun, Certificate):
        return {"direct": begun.text}
    attempts = {name: argued(question, begun, *SLOTS[name], Progress()) for name in slots}
    return {name: attempt.text for name, attempt in attempts.items() if attempt.text is not None}


def accepted(question, text):
    """The certificate, if the checker accepts it for this question."""
    asked = posed(question)
    try:
        certificate = reading.read(text, "it", asked)
        discharge(obligations(asked, certificate))
    except (Rejected, InputError):
        return None
    return certificate


def has_feasible_ends(question):
    syntax, ends = question.problem.syntax, (question.start, question.target)
    return all(
        len(end) in question.sizes and holds(syntax, question.graph, end, question.labels) for end in ends
    )


def is_true(question, certificate):
    """Whether `brute` and the definition of truth agree with the claim."""
    if certificate.claim == "no":
        return not has_feasible_ends(question) or truth(question).verdict == "no"
    sets, length = [question.start], len(certificate.sequence)
    if length > (length if question.max_steps is None else question.max_steps):
        return False
    for number, (removed, added) in enumerate(certificate.sequence):
        sets.append(sets[-1].symmetric_difference([*removed, *added]))
        moves = brute._neighbours(question, sets[-2], question.sigma and question.sigma[number])
        if sets[-1] not in moves or sets[-2] - sets[-1] != set(removed):
            return False
    plain = replace(question, max_steps=None, exactly=False, sigma=None)
    return (
        sets[-1] == question.target
        and (length == question.max_steps or not question.exactly)
        and all(has_feasible_ends(replace(question, target=one)) for one in sets)
        and (certificate.claim == "yes" or len(truth(plain).steps) == length)
    )
