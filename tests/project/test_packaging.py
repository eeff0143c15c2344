"""The wheel, built from the sdist, runs the main job from a folder full of names like ours."""

import os
import runpy
import shutil
import subprocess
import sys
import zipfile

import pytest
from packaging.requirements import Requirement
from packaging.tags import cpython_tags

from support.commands import GRAPH, SETS, spawn
from support.data import TOP

LAYERS = ["base", "graphs", "msol", "checker", "compiler", "solvers"]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    pytest.importorskip("build")
    folder = tmp_path_factory.mktemp("packaging")
    ignored = shutil.ignore_patterns(".*", "build", "dist", "*.egg-info", "__pycache__")
    shutil.copytree(TOP, folder / "source", symlinks=True, ignore=ignored)
    # With no flag, `build` makes the sdist and then the wheel out of it.
    command = [
        sys.executable,
        "-m",
        "build",
        "--no-isolation",
        "--outdir",
        folder / "dist",
        folder / "source",
    ]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    (built,) = folder.glob("dist/*-py3-none-any.whl")
    return built


def test_the_wheel_holds_every_file_under_one_name(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    wanted = {
        ("" if layer == "msolreconf" else "msolreconf/") + str(path.relative_to(TOP))
        for layer in ["msolreconf", *LAYERS]
        for path in (TOP / layer).rglob("*")
        if path.is_file() and path.suffix != ".pyc"
    }
    assert {name for name in names if ".dist-info/" not in name} == wanted >= {"msolreconf/py.typed"}
    assert any(name.endswith("/LICENSE") for name in names)


def test_the_wheel_names_its_dependencies(wheel):
    with zipfile.ZipFile(wheel) as files:
        (metadata,) = (files.read(name) for name in files.namelist() if name.endswith("/METADATA"))
    assert b"Requires-Dist: python-sat" in metadata


@pytest.mark.parametrize(
    ("abi", "platforms", "has_wheel"),
    [
        ("cp311", ["manylinux_2_36_x86_64", "manylinux_2_28_x86_64", "manylinux_2_17_x86_64"], True),
        ("cp311", ["macosx_14_0_arm64", "macosx_11_0_arm64"], True),
        ("cp311", ["manylinux_2_27_x86_64", "manylinux_2_17_x86_64", "linux_x86_64"], False),
        ("cp311", ["musllinux_1_2_x86_64", "linux_x86_64"], False),
        ("cp311", ["manylinux_2_28_aarch64"], False),
        ("cp314t", ["manylinux_2_28_x86_64"], False),
    ],
)
def test_goatd_is_asked_for_just_where_it_has_a_wheel(monkeypatch, abi, platforms, has_wheel):
    asked = {}
    monkeypatch.setattr("packaging.tags.sys_tags", lambda: cpython_tags((3, int(abi[3:5])), [abi], platforms))
    monkeypatch.setattr("setuptools.setup", asked.update)
    runpy.run_path(str(TOP / "setup.py"))
    names = {Requirement(line).name for line in asked["install_requires"]}
    assert ("goatd" in names) == has_wheel and "python-sat" in names


@pytest.mark.parametrize("start", ["script", "module"])
def test_the_wheel_runs_beside_a_user_s_own_modules(wheel, tmp_path, monkeypatch, start):
    site = tmp_path / "site"
    install = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--no-deps",
        "--no-index",
        "--target",
        site,
        wheel,
    ]
    subprocess.run(install, check=True, capture_output=True)
    for name in LAYERS:
        (tmp_path / f"{name}.py").write_text("raise SystemExit('the wrong module')")
    (tmp_path / "g.col").write_text(GRAPH)
    (tmp_path / "s.dat").write_text(SETS)
    monkeypatch.setenv("PYTHONPATH", os.fspath(site))
    where = spawn(
        "-c", "import msolreconf.solvers as s; print(s.__file__)", command=[sys.executable], cwd=tmp_path
    )
    assert where.out.startswith(str(site))
    command = [site / "bin/msolreconf"] if start == "script" else [sys.executable, "-m", "msolreconf"]
    words = ["check", "independent-set", "g.col", "s.dat", "-k2", "--cross-check", "--html=p.html", "--json"]
    found = spawn(*words, command=command, cwd=tmp_path).json
    assert (found["length"], found["cross_checked"]) == (6, True)
