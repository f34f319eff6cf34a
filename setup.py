"""Packaging that pyproject.toml cannot state: the bundled data."""

from setuptools import find_packages, setup

BUNDLED = {"routerd.data.scenarios": "scenarios", "routerd.data.topologies": "topologies"}

setup(
    packages=[*find_packages(include=["routerd*"]), *BUNDLED],
    package_dir=BUNDLED,
    package_data={name: ["**/*.yaml", "**/*.csv"] for name in BUNDLED},
)
