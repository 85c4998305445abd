"""The words of CPLEX LP format, and a cursor that takes them from a text. Line ends are mostly blanks."""

import re
from functools import cached_property

from efi.formats.source import BadLine, Notes, not_linear, quoted

_LETTER = r"[^\s\x00-\x1f+\-*^<>=:\[\]\u2212\u2264\u2265]"  # the last three: typeset minus, <= and >=
_END = rf"(?!{_LETTER}|\[)"
# Brackets are not CPLEX's, but Gurobi and many scripts write x[1,2] or x[1, 2].
_INDEX = r"\[(?:, |[^\s\]])*+\]"
_NAME = rf"(?![\d./]|,\d|;(?!\S)|(?i:inf(?:inity)?){_END}){_LETTER}++(?:{_INDEX}{_LETTER}*+)*+"
_NUMBER = r"(?>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?)"
_SIGNS = r"(?:[-+]\s*+)*+"
_CONSTANT = rf"({_SIGNS})({_NUMBER}|(?i:inf(?:inity)?){_END})"
_SENSE = r"(<=?|>=?|=[<>=]?)"
_LABEL = r"([^\s:<>=]++(?:(?<=,) [^\s:<>=]++)*+)\s*+:(?!:)"
_SECTIONS = {
    "minimize": "min(?:imi[sz]e|imum)?",
    "maximize": "max(?:imi[sz]e|imum)?",
    "rows": r"(?:subject\s+to|such\s+that|lazy\s+constraints)(?:[ \t]*:)?|s\.t\.?|st\.?",
    "cuts": r"user\s+cuts",
    "bounds": "bounds?",
    "general_constraints": r"general[ \t]+constraints?|gencons",
    "integers": "gen(?:erals?)?|int(?:egers?)?",
    "binaries": "bin(?:ary|aries)?",
    "semicontinuous": "semi(?:s|[- ]continuous)?",
    "sets": "sos[12]?",
    "piecewise_linear_terms": "pwl(?:obj)?",
    "end": "end",
}


def _token(pattern: str) -> re.Pattern[str]:
    """Every token takes the blanks that follow it, so the cursor always stands on the next word."""
    return re.compile(rf"(?:{pattern})[\s\x00-\x1f]*+")


BLANKS = _token("")
NAME = _token(f"({_NAME})")
NUMBER = _token(rf"({_NUMBER})(?:[ \t]*\*)?")
SIGNS = _token(r"(?:[-+](?!>)\s*+)++")
CONSTANT = _token(_CONSTANT)
SENSE = _token(_SENSE)
LEFT_BOUND = _token(rf"{_CONSTANT}\s*+{_SENSE}")
LABEL = _token(_LABEL)
SET = _token(rf"(?:{_LABEL}\s*+)?([Ss][0-9])\s*+::")
# A set may stand among the rows, where only what follows tells the member x: 2 from the row x: 2 y <= 4.
MEMBER = _token(rf"({_NAME})\s*+:\s*+([-+]?{_NUMBER})(?=[ \t,]*+(?:\n|\Z|{_NAME}\s*+:)),?")
COLON = _token(":")
NO_SQUARES = _token(r"\[\s*+\](?:\s*+/\s*+2)?")  # an empty quadratic part
FREE = _token(rf"(?i:free){_END}(?![ \t]*[<>=])")
HEADING = _token(f"(?i:{'|'.join(f'(?P<{name}>{words})' for name, words in _SECTIONS.items())}){_END}")
LAST_CONSTANT = re.compile(rf"{_CONSTANT}[ \t]*+\n")

# What scripts print in place of a number, and the format would take for a column. 1.#IND is an old NaN.
NOT_A_NUMBER = re.compile(r"(?i:nan(?:\(\w*\))?)")
MISSING_NUMBER = re.compile(r"None|null|NULL|undefined|#(?:N/A|[QS]NAN|IN[DF])0*|np\.(?:float|int)\d+\(.*")

# Every comment ends with its line, but one that opens with \* may first run over several.
_COMMENT = re.compile(r"\\\*[^\\]*\*\\[^\S\n]*+(?P<after>[^\\\n]*+)|\\.*")
_NOT_LINEAR = {
    re.compile(r"[-+\s]*[\[*^]"): "quadratic terms",
    re.compile("<?->"): "indicator constraints",
}


class Cursor:
    def __init__(self, text: str) -> None:
        self.notes: Notes = []
        self.text = _COMMENT.sub(self._blanked, text)
        self.at = 0
        self._counted = 0, 1  # a position and its line, so that asking at every line is not quadratic
        self.take(BLANKS)

    def _blanked(self, comment: re.Match[str]) -> str:
        if comment["after"] and not self.notes:
            note = f"{quoted(comment['after'].strip())} is left out: a comment runs to the end of its line"
            self.notes.append((comment.string.count("\n", 0, comment.end()) + 1, note))
        return "\n" * comment[0].count("\n")

    def line_of_column(self, name: str) -> int:
        """Where it first stands as a word of its own, other than as a label."""
        words = re.finditer(rf"(?<![^\s\d.+\-*:<>=]){re.escape(name)}{_END}(?!\s*:)", self.text)
        return next((self.line(word.start()) for word in words), 0)

    def sees(self, token: re.Pattern[str]) -> re.Match[str] | None:
        return token.match(self.text, self.at)

    def take(self, token: re.Pattern[str]) -> re.Match[str] | None:
        if match := token.match(self.text, self.at):
            self.at = match.end()
        return match

    def go_to(self, at: int) -> bool:
        """Whether that is a move."""
        moved, self.at = at != self.at, at
        self.take(BLANKS)
        return moved

    def expect(self, token: re.Pattern[str], what: str) -> re.Match[str]:
        if match := self.take(token):
            return match
        raise self.unexpected(what)

    def at_end(self) -> bool:
        return self.at == len(self.text)

    def on_new_line(self) -> bool:
        return self.previous() == "\n"

    def previous(self) -> str:
        """The last character before the cursor on its line, other than a blank, or else a line feed."""
        at = self.at
        while at and (letter := self.text[at - 1]) != "\n" and (letter <= " " or letter.isspace()):
            at -= 1
        return self.text[at - 1] if at else "\n"

    def line(self, at: int | None = None) -> int:
        """The number of the line that holds a position; past the end, that of the last word."""
        place = min(self.at if at is None else at, self._last_word_end)
        start, line = self._counted if self._counted[0] <= place else (0, 1)
        self._counted = place, line + self.text.count("\n", start, place)
        return self._counted[1]

    @cached_property
    def _last_word_end(self) -> int:
        return len(self.text.rstrip())

    def unexpected(self, what: str) -> BadLine:
        for sign, feature in _NOT_LINEAR.items():
            if self.sees(sign):
                return not_linear(self.line(), feature)
        found = self.text[self.at : self.at + 100].partition("\n")[0].strip()
        return BadLine(
            self.line(), f"expected {what}, not {quoted(found) if found else 'the end of the file'}"
        )
