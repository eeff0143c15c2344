"""What pyproject.toml cannot say: where the packages are, and whether this platform gets goatd."""

import os

from packaging.tags import sys_tags
from setuptools import find_packages, setup
from setuptools.command.bdist_wheel import bdist_wheel

LAYERS = ["base", "graphs", "msol", "checker", "compiler", "solvers"]
REQUIRED = [
    "cloudpickle>=3",
    "lark>=1.2",
    "networkx>=3.2",
    "numpy>=1.26",
    "python-sat>=1.8.dev13",
    "oxidd>=0.13,<0.14",
]
GOATD = "goatd>=0.3"
GOATD_PLATFORMS = ["manylinux_2_28_x86_64", "macosx_11_0_arm64"]


def layout() -> dict[str, object]:
    """Each layer is linked into msolreconf/. A zip archive, or git on some systems, loses those links."""
    packages = find_packages(include=["msolreconf*"])
    folders = {"": "."}  # This makes an editable install a plain path entry, which editors can follow.
    for layer in LAYERS:
        if not os.path.isdir(os.path.join("msolreconf", layer)):
            packages += [f"msolreconf.{name}" for name in find_packages(include=[layer, f"{layer}.*"])]
            folders[f"msolreconf.{layer}"] = layer
    return {"packages": packages, "package_dir": folders}


def platform_with_goatd() -> str | None:
    """goatd only saves time, so it is left out where pip would have to compile it."""
    if os.environ.get("MSOLRECONF_PORTABLE"):
        return None
    platforms = {tag.platform for tag in sys_tags() if tag.abi == "abi3"}
    return next((platform for platform in GOATD_PLATFORMS if platform in platforms), None)


class PlatformWheel(bdist_wheel):
    """A wheel that requires goatd has the tag of goatd's own, since no marker can tell glibc from musl."""

    def get_tag(self) -> tuple[str, str, str]:
        return "cp311", "abi3", str(platform_with_goatd())


if platform_with_goatd() is None:
    setup(**layout(), install_requires=REQUIRED)
else:
    setup(**layout(), install_requires=[*REQUIRED, GOATD], cmdclass={"bdist_wheel": PlatformWheel})
