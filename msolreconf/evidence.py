"""What `verify` is given: a certificate, which only the checker reads, or an answer with a sequence."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import NamedTuple

from msolreconf.answers import Claim, parse_answer
from msolreconf.base.errors import InputError
from msolreconf.base.strict_json import parse_json
from msolreconf.checker import FORMAT
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.replay import Flaw

CLAIMS = ("no", "yes", "shortest")


class CertificateText(NamedTuple):
    text: str
    place: str


def certificate_in_text(text: str, place: str) -> CertificateText | None:
    """The parsed keys decide, since JSON can spell a key in many ways."""
    if text.lstrip().startswith("{") and _is_certificate(parse_json(text, place)):
        return CertificateText(text, place)
    return None


def certificate_in_data(data: object) -> CertificateText | None:
    """For a certificate that was given as a dict."""
    if not isinstance(data, Mapping) or not _is_certificate(data):
        return None
    try:
        return CertificateText(json.dumps(dict(data)), "the certificate")
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"the certificate is not JSON data: {error}") from None


def _is_certificate(data: Mapping[object, object]) -> bool:
    """A replay proves a yes. So whatever claims more goes to the checker, however it spells its format."""
    return FORMAT in data or data.get("claim", "yes") != "yes"


def needs_checker(evidence: Claim | CertificateText | None, checker: bool, folder: str | None) -> bool:
    """`folder` is that of `--obligations`. If so, the problem must be read without the cache."""
    return isinstance(evidence, CertificateText) or checker or folder is not None


def parse_sequence(text: str, place: str, graph: Graph) -> Claim:
    answer = parse_answer(text, place, graph)
    if answer.steps is None:
        hint = "; 'check --certificate' writes a proof of a no" if answer.answer == "no" else ""
        raise InputError(
            f"{place}: it says {answer.answer} and gives no sequence, so there is nothing to replay{hint}"
        )
    return answer


def read_wanted(claim: object) -> str | None:
    """The value of `--claim`."""
    if claim is None:
        return None
    if not isinstance(claim, str) or claim.lower() not in CLAIMS:
        raise InputError(f"the claim must be 'no', 'yes' or 'shortest', not {claim!r}")
    return claim.lower()


def unproved(wanted: str | None, certified: str | None) -> Flaw | None:
    """Why even a sound file would not prove the wanted claim. `certified` is None for a plain sequence."""
    offered = certified or "yes"
    if wanted in (None, offered) or (wanted, offered) == ("yes", "shortest"):
        return None
    if certified is None:
        return Flaw(None, f"a sequence can prove 'yes', but not {wanted!r}; that takes a certificate")
    return Flaw(None, f"the certificate claims {certified!r}, not {wanted!r}")
