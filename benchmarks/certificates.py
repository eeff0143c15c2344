"""The suite of certificates: its cases, and the program that writes and checks one."""

from __future__ import annotations

import json
from dataclasses import replace
from pathlib import Path

from benchmarks import public
from benchmarks.cases import Case, Claim
from benchmarks.measure import Measurement, measure
from benchmarks.predicates import read_sets
from benchmarks.programs import Call, ours

_CHECK_SECONDS, _CHECK_MEGABYTES = 60, 4096


def cases(data: Path) -> list[Case]:
    """The known noes, and the known shortest sequences that have a detour."""
    suites = {
        "treewidth": public.treewidth(data),
        "core": public.core(data),
        "catalogue": public.catalogue(data, solve=False),
    }
    return [
        replace(case, group=f"{'no' if case.answer == 'no' else 'shortest'}, {suite}")
        for suite, own in suites.items()
        for case in own
        if case.answer == "no" or _has_detour(case)
    ]


def _has_detour(case: Case) -> bool:
    assert case.sets is not None
    start, target = map(set, read_sets(case.sets))
    return (case.optimum or 0) > len(start ^ target if case.rule == "tar" else start - target)


def certified(case: Case, folder: Path) -> Call:
    """`check` is on the clock. A claim counts only if `verify` then accepts the file within its limits."""
    plain, file = ours(None, case, folder), folder / "certificate.json"

    def read(run: Measurement) -> Claim:
        claim = plain.read(run)
        if not json.loads(run.stdout)["certified"]:
            return claim._replace(optimal=False)
        command = [*plain.command, str(file)]
        command[command.index("check")] = "verify"
        check = measure(command, _CHECK_SECONDS)
        wanted = "no" if claim.answer == "no" else "shortest"
        if check.code is not None and (check.code or json.loads(check.stdout)["claim"] != wanted):
            raise ValueError(f"verify does not accept the claim: {check.stdout}{check.stderr}")
        figures = {"bytes": file.stat().st_size, "seconds": check.seconds, "megabytes": check.megabytes}
        return claim._replace(
            optimal=check.code == 0 and check.megabytes <= _CHECK_MEGABYTES, figures=figures
        )

    return plain._replace(command=[*plain.command, "--certificate", str(file)], read=read)
