"""What pyproject.toml cannot say: the compiled modules, and the place of the Pyomo start-up hook.

Every .py file with a .pxd beside it is a kernel. One that works on lanes is also compiled for each set of
vector instructions, and efi chooses when it runs. CFLAGS and LDFLAGS from the environment are obeyed,
and CFLAGS may override the optimisation level: see docs/install.md.
"""

import os
import shlex
import sys
import sysconfig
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
VECTOR_MARK = "efi.kernel.lanes"
IS_X86 = sysconfig.get_platform().endswith("x86_64")  # and so neither Windows nor a build for two processors
VECTOR_FLAGS = {"_avx2": ["-mavx2"], "_avx512": ["-mavx512f", "-mprefer-vector-width=512"]} if IS_X86 else {}
CORES = os.cpu_count() or 1


def kernels() -> list[Extension]:
    found = []
    for header in sorted(Path("solver").rglob("*.pxd")):
        source, name = header.with_suffix(".py"), ".".join(header.with_suffix("").parts[1:])
        if source.exists() and source.stem != "__init__":
            found.append(Extension(name, [source.as_posix()], extra_compile_args=FLAGS))
            for suffix, flags in VECTOR_FLAGS.items() if VECTOR_MARK in header.read_text() else ():
                found.append(Extension(name + suffix, [source.as_posix()], extra_compile_args=FLAGS + flags))
    return found


def with_own_source(kernel: Extension) -> Extension:
    """Cython takes a module's name from its file, so each variant gets a copy, renewed only if it differs."""
    source = Path(kernel.sources[0])
    if kernel.name.endswith(tuple(VECTOR_FLAGS)):
        copy = Path("build/variants", *kernel.name.split("."))
        copy.parent.mkdir(parents=True, exist_ok=True)
        for kind in (".py", ".pxd"):
            text, target = source.with_suffix(kind).read_bytes(), copy.with_suffix(kind)
            if not target.exists() or target.read_bytes() != text:
                target.write_bytes(text)
        kernel.sources = [copy.with_suffix(".py").as_posix()]
    return kernel


class BuildKernels(build_ext):
    """Runs Cython only when compiling, so that an sdist is quick to make and holds no generated C."""

    def run(self) -> None:
        from Cython.Build import cythonize

        translated = cythonize(
            [with_own_source(kernel) for kernel in kernels()],
            compiler_directives=DIRECTIVES,
            include_path=["solver", "build/variants"],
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
