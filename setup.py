"""What pyproject.toml cannot say: the compiled modules, and the place of the Pyomo start-up hook.

Every .py file with a .pxd beside it is a kernel. CFLAGS and LDFLAGS from the environment are obeyed,
and CFLAGS may override the optimisation level: see docs/install.md.
"""

import os
import shlex
import sys
from pathlib import Path

from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "binding": False,
    "auto_pickle": False,
}
# Without fused multiply-adds, every machine rounds alike and so takes the same pivots.
ARITHMETIC = ["-fwrapv", "-ffp-contract=off", "-fno-math-errno"]
# Assertions stay in uncompiled kernels, and come back with -UCYTHON_WITHOUT_ASSERTIONS in CFLAGS.
SPEED = ["-O3", "-g0", "-DCYTHON_WITHOUT_ASSERTIONS", "-Wno-unused"]
USER_FLAGS = shlex.split(os.environ.get("CFLAGS", ""))
FLAGS = [] if sys.platform == "win32" else [*SPEED, *USER_FLAGS, *ARITHMETIC]  # the last flag wins
CORES = os.cpu_count() or 1


def kernels() -> list[Extension]:
    sources = [header.with_suffix(".py") for header in sorted(Path("solver").rglob("*.pxd"))]
    return [
        Extension(".".join(source.with_suffix("").parts[1:]), [source.as_posix()], extra_compile_args=FLAGS)
        for source in sources
        if source.exists() and source.stem != "__init__"
    ]


class BuildKernels(build_ext):
    """Runs Cython only when compiling, so that an sdist is quick to make and holds no generated C."""

    def run(self) -> None:
        from Cython.Build import cythonize

        translated = cythonize(
            kernels(),
            compiler_directives=DIRECTIVES,
            include_path=["solver"],
            build_dir="build/cython",
            nthreads=CORES,
        )
        c_files = {kernel.name: kernel.sources for kernel in translated}
        for kernel in self.extensions:
            kernel.sources = c_files[kernel.name]
        # Objects compiled with other flags look up to date to setuptools.
        record, flags = Path(self.build_temp, "flags.txt"), repr((FLAGS, os.environ.get("LDFLAGS")))
        self.force = self.force or not record.exists() or record.read_text() != flags
        self.parallel = self.parallel or CORES
        record.unlink(missing_ok=True)
        super().run()
        record.parent.mkdir(parents=True, exist_ok=True)
        record.write_text(flags)


class BuildWithHook(build_py):
    """Puts the hook's start-up files at the top of the wheel, so that pip installs and removes them."""

    def run(self) -> None:
        super().run()
        # An editable wheel leaves out the build folder, and holds only what is in the install folder.
        top = self.get_finalized_command("install").install_lib if self.editable_mode else self.build_lib
        for name in ("efi-pyomo.pth", "efi-pyomo.start"):
            self.copy_file(f"solver/{name}", os.path.join(top, name))


if __name__ == "__main__":
    setup(
        packages=[*find_packages("solver"), *find_packages(include=["plantmodel*"]), "plantmodel.models"],
        py_modules=["_atomic_write", "_efi_pyomo_hook"],
        package_dir={"": "solver", "plantmodel": "plantmodel", "plantmodel.models": "models"},
        package_data={"": ["*.pxd", "py.typed", "*.md", "*/*.csv", "*/*.md", "templates/**/*"]},
        ext_modules=kernels(),
        cmdclass={"build_ext": BuildKernels, "build_py": BuildWithHook},
    )
