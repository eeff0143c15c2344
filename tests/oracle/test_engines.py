"""A quick sample of the benchmark's campaign over the specialised engines."""

from runpy import run_path

import pytest

from msolreconf.solvers.engines import planar
from support.data import TOP


@pytest.fixture(scope="module")
def campaign():
    return run_path(str(TOP / "benchmarks" / "oracle_campaign.py"))["campaign"]


def test_the_oracle_finds_no_fault_in_signature_or_planar(campaign):
    totals = campaign(200, jobs=None)
    assert totals.faults == []
    assert totals.instances == {"signature": 120, "planar": 80}
    assert all(totals.kinds.values())


def test_the_campaign_would_notice_shifting_that_frees_a_deleted_vertex_s_neighbours(campaign, monkeypatch):
    monkeypatch.setattr(planar.Shifting, "pinned", lambda self, uncovered: set())
    suites = campaign.__globals__["plans"](0)
    monkeypatch.setitem(campaign.__globals__, "plans", lambda seed: suites[-1:])
    faults = campaign(200, jobs=None).faults
    assert faults and all(fault.startswith("planar") for fault in faults)
