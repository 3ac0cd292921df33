"""Compile every Cython kernel, on all cores. All other settings are in pyproject.toml."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

FOLDERS = ["estimators", "plugins"]

# Cython's support code, which is most of a small kernel, is compiled once into this module.
# None of it runs in an inner loop, so it is hardly optimised.
SUPPORT = "_aid_cython"

# A fused multiply-add rounds differently, so with it results would depend on the processor.
# Looking for warnings in generated code takes a tenth of the time.
GCC_AND_CLANG_FLAGS = ["-O3", "-g0", "-ffp-contract=off", "-w"]
MSVC_FLAGS = ["/O2", "/fp:precise", "/D_USE_MATH_DEFINES"]

# Shortcuts for Python's integers and methods, which cost compile time and serve no inner loop.
MACROS = [("CYTHON_USE_PYLONG_INTERNALS", "0"), ("CYTHON_UNPACK_METHODS", "0")]


class BuildKernels(build_ext):
    """Translate the kernels to C and compile them, several at once."""

    def finalize_options(self):
        super().finalize_options()
        self.parallel = self.parallel or usable_cores()

    def build_extensions(self):
        is_msvc = self.compiler.compiler_type == "msvc"
        if is_msvc and not self.compiler.initialized:
            self.compiler.initialize()  # or else the threads would race to do it
        self.flags = MSVC_FLAGS if is_msvc else GCC_AND_CLANG_FLAGS
        self.support_source = Path(self.build_temp, f"{SUPPORT}.c")
        self.translate()
        super().build_extensions()

    def translate(self):
        """Give each core one run of Cython, which takes longer to start than to do a kernel."""
        self.support_source.parent.mkdir(parents=True, exist_ok=True)
        sources = [source for extension in self.extensions for source in extension.sources]
        options = [f"--shared={SUPPORT}", "-Xbinding=False", *(f"-I{each}" for each in FOLDERS)]
        count = min(self.parallel, len(sources))
        runs = [[*options, *sources[first::count]] for first in range(count)]
        with ThreadPoolExecutor(count + 1) as pool:
            list(pool.map(cython, [[f"--generate-shared={self.support_source}"], *runs]))

    def build_extension(self, extension):
        translated = copy(extension)  # the original keeps its .pyx, which the sdist lists
        translated.define_macros = MACROS
        if extension.name == SUPPORT:
            translated.sources = [str(self.support_source)]
            translated.extra_compile_args = [flag.replace("-O3", "-O1") for flag in self.flags]
        else:
            translated.sources = [str(Path(extension.sources[0]).with_suffix(".c"))]
            translated.extra_compile_args = self.flags
        super().build_extension(translated)


def cython(arguments):
    subprocess.run([sys.executable, "-m", "cython", "-3", *arguments], check=True)


def usable_cores():
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()


def kernel(source):
    name = ".".join(source.with_suffix("").parts[1:])
    return Extension(name, [source.as_posix()], include_dirs=[str(source.parent), *FOLDERS])


sources = [source for folder in FOLDERS for source in sorted(Path(folder).rglob("*.pyx"))]
# The longest go first, so that no core is left with one of them at the end.
sources.sort(key=lambda source: source.stat().st_size, reverse=True)
setup(
    ext_modules=[Extension(SUPPORT, []), *map(kernel, sources)],
    cmdclass={"build_ext": BuildKernels},
)
