"""The dependencies. All else is in pyproject.toml, whose markers cannot tell one C library from another."""

from packaging.tags import sys_tags
from setuptools import setup

REQUIRED = [
    "cloudpickle>=3",
    "lark>=1.2",
    "networkx>=3.2",
    "numpy>=1.26",
    "python-sat>=1.8.dev13",
    "oxidd>=0.13,<0.14",
]

# goatd only saves time, so it is left out where pip would have to compile it: on musl, on glibc before 2.28,
# and for a Python without the stable ABI. The marker is for a wheel of ours that is installed elsewhere.
GOATD = (
    "goatd>=0.3; (sys_platform == 'linux' and platform_machine == 'x86_64')"
    " or (sys_platform == 'darwin' and platform_machine == 'arm64')"
)
GOATD_WHEELS = {("abi3", "manylinux_2_28_x86_64"), ("abi3", "macosx_11_0_arm64")}

has_wheel = any((tag.abi, tag.platform) in GOATD_WHEELS for tag in sys_tags())
setup(install_requires=[*REQUIRED, GOATD] if has_wheel else REQUIRED)
