import sys
from dataclasses import replace

import pytest

from benchmarks import certificates, generated
from benchmarks.report import sections
from benchmarks.results import Results
from benchmarks.running import run_suite
from benchmarks.suites import Solver, Suite
from support.data import DATA, needs_data

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the harness needs Linux")


@pytest.mark.parametrize(("megabytes", "row"), [(4096, "| g | 1 of 1 | "), (1, "Not certified (g): `")])
def test_a_claim_counts_if_verify_accepts_it_within_its_limits(tmp_path, monkeypatch, megabytes, row):
    monkeypatch.setattr(certificates, "_CHECK_MEGABYTES", megabytes)
    solvers = [Solver("auto", certificates.certified, 60)]
    suite = Suite(lambda folder: [replace(generated.seven_vertices(folder), group="g")], solvers)
    [run] = run_suite("certificates", suite, Results(tmp_path / "results"))
    assert run.figures["bytes"] > 100 and row in sections([run])["certificates"]


@needs_data
def test_the_cases_are_the_noes_and_the_detours():
    groups = [case.group for case in certificates.cases(DATA)]
    assert [groups.count(f"no, {data}") for data in ("treewidth", "core", "catalogue")] == [45, 12, 20]
    assert [groups.count(f"shortest, {data}") for data in ("treewidth", "catalogue")] == [43, 21]
