"""Hypothesis over the seeds of our own generators."""

from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st


def seeded(examples):
    """The same `examples` seeds on every run. A smaller seed is no simpler, so there is no shrinking."""
    options = settings(
        derandomize=True,
        deadline=None,
        max_examples=examples,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    return lambda test: options(given(seed=st.integers(0, 2**32))(test))
