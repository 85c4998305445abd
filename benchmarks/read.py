"""Time and peak memory of reading and writing model files, as ratios to HiGHS in the same run.

    python benchmarks/read.py FILE_OR_FOLDER... [--format mps|lp] [--repeats N]

MPS files are unpacked first; for LP format, efi converts them. Every run is in a new process. Time is the
least CPU time of the repeats, and memory is the rise of the peak resident size during the read (Linux).
"""

import argparse
import gzip
import multiprocessing
import re
import shutil
import statistics
import tempfile
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import highspy
import numpy as np

import efi
from efi import read, write  # loaded now, so that no run pays for imports

FIGURES = ("read s", "read MB", "write s")


def megabytes(field: str) -> float:
    """ru_maxrss would not do, since a new process inherits its parent's."""
    status = Path("/proc/self/status")
    found = re.search(rf"{field}:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(found[1]) / 1024 if found else float("nan")


def measure(solver: str, path: Path) -> tuple[float, float, float]:
    warnings.simplefilter("ignore", efi.FormatWarning)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    copy = path.with_stem("copy")
    idle, start = megabytes("VmRSS"), time.process_time()
    model = read(path) if solver == "efi" else highs.readModel(str(path))
    middle, peak = time.process_time(), megabytes("VmHWM")
    if isinstance(model, efi.LinearProgram):
        write(model, copy)
    elif highspy.HighsStatus.kError in (model, highs.writeModel(str(copy))):
        raise RuntimeError("HiGHS could not read or write the model")
    return middle - start, peak - idle, time.process_time() - middle


def prepare(source: Path, target: Path) -> None:
    if target.suffix in source.suffixes:
        with (
            (gzip.open if source.suffix == ".gz" else open)(source, "rb") as given,
            open(target, "wb") as plain,
        ):
            shutil.copyfileobj(given, plain)
    else:
        write(read(source), target)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--format", choices=("mps", "lp"), default="mps")
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    sources = [file for path in args.paths for file in (sorted(path.glob("*.mps*")) or [path])]

    print(f"{'efi, HiGHS':30}" + "".join(f"{figure:>20}" for figure in FIGURES))
    ratios = []
    processes = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1)
    with processes, tempfile.TemporaryDirectory() as folder:
        target = Path(folder, f"model.{args.format}")
        for source in sources:
            prepare(source, target)
            ours, theirs = (
                np.min([processes.submit(measure, solver, target).result() for _ in range(args.repeats)], 0)
                for solver in ("efi", "highs")
            )
            ratios.append(ours / theirs)
            cells = "".join(f"{a:11.3f}{b:9.3f}" for a, b in zip(ours, theirs, strict=True))
            print(f"{source.name:30}{cells}", flush=True)
    means = "".join(f"{statistics.geometric_mean(column):20.2f}" for column in zip(*ratios, strict=True))
    print(f"{'geometric mean of efi / HiGHS':30}{means}")


if __name__ == "__main__":
    main()
