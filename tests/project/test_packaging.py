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
from packaging.utils import parse_wheel_filename

from support.commands import GRAPH, SETS, spawn
from support.data import TOP

LAYERS = ["base", "graphs", "msol", "checker", "compiler", "solvers"]


def checkout(folder, has_links):
    """Without symbolic links, git and unzip write each as a file that holds its target."""
    ignored = shutil.ignore_patterns(".*", "build", "dist", "*.egg-info", "__pycache__")
    shutil.copytree(TOP, folder, symlinks=True, ignore=ignored)
    for layer in [] if has_links else LAYERS:
        (folder / "msolreconf" / layer).unlink()
        (folder / "msolreconf" / layer).write_text(f"../{layer}")
    return folder


@pytest.fixture(scope="module", params=["with links", "portable, without links"])
def wheel(tmp_path_factory, request):
    pytest.importorskip("build")
    folder, is_usual = tmp_path_factory.mktemp("packaging"), request.param == "with links"
    source = checkout(folder / "source", has_links=is_usual)
    # With no flag, `build` makes the sdist and then the wheel out of it.
    command = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder / "dist", source]
    environment = os.environ | {"MSOLRECONF_PORTABLE": "" if is_usual else "1"}
    subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
    (built,) = folder.glob("dist/*.whl" if is_usual else "dist/*-py3-none-any.whl")
    return built


def test_a_checkout_without_links_runs_in_place(tmp_path):
    source = checkout(tmp_path / "source", has_links=False)
    script = "import msolreconf.solvers as s; print(s.__file__)"
    assert spawn("-c", script, command=[sys.executable], cwd=source).out.startswith(str(source))
    assert spawn("count", "matching", "-", stdin="1 2\n2 3\n", cwd=source).out == "3\n"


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


def test_the_wheel_names_dependencies_that_exist_wherever_its_tag_says_that_it_runs(wheel):
    with zipfile.ZipFile(wheel) as files:
        (metadata,) = (files.read(name) for name in files.namelist() if name.endswith("/METADATA"))
    assert b"Requires-Dist: python-sat" in metadata
    (tag,) = parse_wheel_filename(wheel.name)[3]
    where_goatd_is = {"cp311-abi3-manylinux_2_28_x86_64", "cp311-abi3-macosx_11_0_arm64"}
    assert str(tag) in (where_goatd_is if b"Requires-Dist: goatd" in metadata else {"py3-none-any"})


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
    monkeypatch.delenv("MSOLRECONF_PORTABLE", raising=False)
    monkeypatch.setattr("packaging.tags.sys_tags", lambda: cpython_tags((3, int(abi[3:5])), [abi], platforms))
    monkeypatch.setattr("setuptools.setup", asked.update)
    runpy.run_path(str(TOP / "setup.py"))
    names = {Requirement(line).name for line in asked["install_requires"]}
    assert ("goatd" in names) == has_wheel == ("cmdclass" in asked) and "python-sat" in names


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
