"""What presolve leaves of each LP, and its CPU time, as ratios to HiGHS's presolve in the same run.

python benchmarks/presolve.py FOLDER...
"""

import argparse
import statistics
import time
from pathlib import Path

import highspy

import efi
from efi.model.control import Control
from efi.model.program import checked_arrays
from efi.transforms.presolve import Presolve

FIGURES = ("rows", "columns", "nonzeros", "time")
SHIFTS = (5, 5, 20, 0)  # so that an LP that vanishes still has a ratio


def ratios(path: Path) -> list[float]:
    arrays = checked_arrays(efi.read(path))
    start = time.process_time()
    left = Presolve(Control.start(efi.Options())).apply(arrays)
    seconds = time.process_time() - start
    ours = left.rows, left.columns, len(left.value), seconds

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    relaxed = highs.getLp()
    relaxed.integrality_ = []
    highs.passModel(relaxed)
    start = time.process_time()
    highs.presolve()
    seconds = time.process_time() - start
    model = highs.getPresolvedLp()
    theirs = model.num_row_, model.num_col_, len(model.a_matrix_.value_), seconds
    return [(a + shift) / (b + shift) for a, b, shift in zip(ours, theirs, SHIFTS, strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    print(f"{'':28}" + "".join(f"{figure:>10}" for figure in FIGURES))
    for folder in parser.parse_args().folders:
        table = {path.name.partition(".")[0]: ratios(path) for path in sorted(folder.glob("*.mps*"))}
        table["geometric mean"] = [
            statistics.geometric_mean(each) for each in zip(*table.values(), strict=True)
        ]
        for name, row in table.items():
            print(f"{name:28}" + "".join(f"{ratio:10.2f}" for ratio in row))


if __name__ == "__main__":
    main()
