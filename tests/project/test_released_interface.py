"""The flags, arguments, names and JSON keys of every release are still there."""

import json
from pathlib import Path

import pytest

import msolreconf
from msolreconf import testing
from support import interface

FILES = sorted(Path(__file__).parent.glob("released/*/interface.json"))
RELEASES = {file.parent.name: json.loads(file.read_text()) for file in FILES}


def each(part):
    return [
        pytest.param(*entry, id=f"{entry[0]} of {name}")
        for name in RELEASES
        for entry in RELEASES[name][part].items()
    ]


@pytest.mark.parametrize(("command", "released"), each("flags"))
def test_every_flag_is_still_there(command, released):
    assert set(released.split()) <= set(interface.flags(command))


@pytest.mark.parametrize(("function", "released"), each("arguments"))
def test_arguments_keep_their_places_and_defaults(function, released):
    now = interface.arguments(function)
    assert [one for one in now if one in released] == released
    added = [one for one in now if one not in released]
    assert all(kind == "KEYWORD_ONLY" and default for _, kind, default in added)


@pytest.mark.parametrize("release", ["be59ec8", "c8a13bd"])
def test_names_attributes_and_json_keys_are_still_there(release):
    released = RELEASES[release]
    for module in msolreconf, testing:
        names = released["names"][module.__name__.rpartition(".")[2]].split()
        assert set(names) <= set(module.__all__) and all(hasattr(module, name) for name in names)
    samples = interface.samples()
    for name, attributes in released["attributes"].items():
        assert set(attributes.split()) <= set(dir(samples[name])), name
    for name, keys in released["keys"].items():
        assert set(keys.split()) <= samples[name].to_json().keys(), name
    assert type(samples["Case"].rule) is type(samples["Result"].to_json()["rule"]) is str
