"""A question asked in the other ways that the options allow."""

from msolreconf.base.records import replace


def variant(rng, question):
    """The question, or the same with any sequence allowed, an exact length, or signs."""
    roll = rng.random()
    if roll < 0.15:
        return replace(question, shortest=False)
    if roll < 0.55 or question.max_steps is None:
        return question
    if roll < 0.8 or question.rule != "tar":
        target = question.start if rng.random() < 0.2 else question.target
        return replace(question, target=target, exactly=True, max_steps=question.max_steps + rng.randrange(4))
    extra = rng.randrange(3)
    signs = ["+"] * (len(question.target - question.start) + extra)
    signs += ["-"] * (len(question.start - question.target) + extra + (rng.random() < 0.1))
    rng.shuffle(signs)
    return replace(question, exactly=True, max_steps=len(signs), sigma="".join(signs))
