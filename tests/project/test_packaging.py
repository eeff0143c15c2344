"""The wheel, built from the sdist, runs the main job from a folder full of names like ours."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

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
