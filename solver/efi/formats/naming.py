"""Maps names to ones that a format can hold, and keeps them distinct.

A name that fits stays as it is, unless it repeats an earlier one. In any other, what does not fit becomes
an underscore; if the result is taken or too long, it is cut and given a number: `long_n~1`.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from efi.model.program import LinearProgram

RANGE_PREFIX = "~r_"  # in an LP file, with a row's name: the column that carries the row's two bounds


@dataclass(frozen=True)
class NameRules:
    longest: int  # in bytes
    bad_letter: re.Pattern[str]
    bad_start: re.Pattern[str]  # keywords too
    swaps: tuple[str, str] = ("", "")

    def fit(self, names: Sequence[str], taken: Collection[str] = ()) -> list[str]:
        fitted = self._mend(names)
        used = set(taken)
        waiting = []
        for k, (name, mended) in enumerate(zip(names, fitted, strict=True)):
            if name == mended and name not in used and len(name.encode()) <= self.longest:
                used.add(name)
            else:
                waiting.append(k)
        number = 0
        for k in waiting:
            stem = fitted[k].encode()
            while fitted[k] in used or len(fitted[k].encode()) > self.longest:
                number += 1
                tag = f"~{number}" if len(str(number)) < self.longest else str(number)
                fitted[k] = stem[: self.longest - len(tag)].decode(errors="ignore") + tag
            used.add(fitted[k])
        return fitted

    def rows_and_columns(self, lp: LinearProgram) -> tuple[list[str], list[str]]:
        rows, columns = lp.matrix.shape
        return (
            self.fit(lp.row_names or [f"R{i}" for i in range(rows)]),
            self.fit(lp.col_names or [f"C{j}" for j in range(columns)]),
        )

    def sets(self, lp: LinearProgram, row_names: Collection[str]) -> list[str]:
        """Some readers keep sets among the rows, so their names differ from those too."""
        names = [each.name or f"set{k}" for k, each in enumerate(lp.sos)]
        return self.fit(names, row_names) if names else []

    def spare(self, name: str, taken: Collection[str]) -> str:
        """A name for something that the file needs and the model has no name for."""
        return self.fit([name], taken)[0] if name in taken else name

    def _mend(self, names: Sequence[str]) -> list[str]:
        """All names in one pass, each on a line, which is several times faster than one by one."""
        text = "\n".join(name if name.isprintable() else printable(name) for name in names)
        text = self.bad_letter.sub("_", text.translate(str.maketrans(*self.swaps)))
        return self.bad_start.sub("\n_", f"\n{text}\n").split("\n")[1 : len(names) + 1]


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else "_" for letter in text)


def _starts(beginnings: str, words: str) -> re.Pattern[str]:
    return re.compile(rf"\n(?={beginnings}|(?:{'|'.join(words.split())}|)\n)", re.IGNORECASE)


# The words and beginnings include those that efi could read back, but HiGHS could not.
_MPS_START = _starts("[$*#'\"]", "name objsense qsection qcmatrix csection marker")
FREE_MPS = NameRules(255, re.compile(" "), _MPS_START)
FIXED_MPS = NameRules(8, re.compile(r"[^!-~\n]"), _MPS_START)
CPLEX_LP = NameRules(
    255 - len(RANGE_PREFIX),
    re.compile(r"""[^\w\n!"#$%&(),.;?@`'{}|~]"""),
    _starts(
        rf"[\d.,;]|e\d|inf|nan|{RANGE_PREFIX}",
        r"(?:min|max)(?:imi[sz]e|imum)? st\.? s\.t\.? subject such bounds? free gen generals? int integers? "
        "bin binary binaries semis? sos[12]? end pwl pwlobj",
    ),
    swaps=("[]", "()"),
)
