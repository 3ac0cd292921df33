"""Compile every Cython kernel. All other settings are in pyproject.toml."""

from pathlib import Path

from setuptools import Extension, setup

# Many Pythons default to -O2, which leaves the kernels' loops without vector instructions.
FLAGS = ["-O3", "-g0"]

setup(
    ext_modules=[
        Extension(
            ".".join(source.with_suffix("").parts[1:]),
            [source.as_posix()],
            extra_compile_args=FLAGS,
        )
        for folder in ("estimators", "plugins")
        for source in sorted(Path(folder).rglob("*.pyx"))
    ]
)
