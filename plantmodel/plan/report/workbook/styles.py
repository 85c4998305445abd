"""How cells look, and the part of a workbook that lists their styles. No user's text ever gets in here."""

from html import escape
from typing import NamedTuple

INK, MUTED, RULE, WASH, WHITE = "1C2733", "5D6B7A", "DDE3EA", "F3F5F8", "FFFFFF"
ACCENT, NAVY, PALE, TINT, GOOD, BAD = "2166AC", "1F3A5F", "DCE9F6", "A9CBEA", "12876F", "C2314F"
# Headings stand clear of their filters' buttons, and figures line up with them. Figures get that margin from
# their number format, since LibreOffice drops the indent of a cell whose neighbour differs only in format.
MARGIN, MARGIN_AS_INDENT = "_W_)", 2
_FIRST_OWN_FORMAT = 164  # lower numbers are Excel's
_BUILT_IN_FORMATS = {"General": 0, "@": 49}
_RESERVED = ("none", "gray125")  # Excel takes the first two fills for these, whatever they say


class Style(NamedTuple):
    format: str = "@"  # so that editing a text makes no date or formula of it
    size: int = 10
    bold: bool = False
    underlined: bool = False
    colour: str = INK
    fill: str = ""
    above: str = ""  # the colour of a rule
    below: str = ""
    align: str = "left"
    vertical: str = "center"
    indent: int = 0
    wrap: bool = False


TITLE = Style(size=14, bold=True, colour=NAVY, indent=1)
NOTE = Style(size=9, colour=MUTED, vertical="top", indent=1, wrap=True)
NAME = Style(below=RULE, indent=1)
FIGURE = NAME._replace(align="right", indent=0)
HEADING = Style(bold=True, colour=WHITE, fill=NAVY, wrap=True)


class Styles:
    """Gives each style its number when it is first used."""

    def __init__(self) -> None:
        self._numbers = {Style("General", align="general", vertical="bottom"): 0}

    def number(self, style: Style) -> int:
        return self._numbers.setdefault(style, len(self._numbers))

    def xml(self) -> str:
        formats: dict[str, int] = {}
        fonts: dict[str, int] = {}
        fills = {f'<fill><patternFill patternType="{name}"/></fill>': k for k, name in enumerate(_RESERVED)}
        borders: dict[str, int] = {}
        cells = []
        for style in self._numbers:
            code = _BUILT_IN_FORMATS.get(style.format)
            code = _FIRST_OWN_FORMAT + _place(formats, style.format) if code is None else code
            fill = _place(fills, _fill(style.fill)) if style.fill else 0
            cells.append(
                f'<xf numFmtId="{code}" fontId="{_place(fonts, _font(style))}" fillId="{fill}" '
                f'borderId="{_place(borders, _border(style))}" xfId="0" applyNumberFormat="1" applyFont="1" '
                f'applyFill="1" applyBorder="1" applyAlignment="1"><alignment horizontal="{style.align}" '
                f'vertical="{style.vertical}" wrapText="{style.wrap:d}" indent="{style.indent}"/></xf>'
            )
        codes = [
            f'<numFmt numFmtId="{_FIRST_OWN_FORMAT + k}" formatCode="{escape(code)}"/>'
            for code, k in formats.items()
        ]
        lists = {
            "numFmts": codes,
            "fonts": list(fonts),
            "fills": list(fills),
            "borders": list(borders),
            "cellStyleXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'],
            "cellXfs": cells,
            "cellStyles": ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
        }
        return "".join(
            f'<{tag} count="{len(members)}">{"".join(members)}</{tag}>'
            for tag, members in lists.items()
            if members
        )


def theme_xml() -> str:
    """The colours and fonts that Excel offers for what a reader adds, such as a chart."""
    roles = "dk1 lt1 dk2 lt2 accent1 accent2 accent3 accent4 accent5 accent6 hlink folHlink".split()
    palette = INK, WHITE, NAVY, WASH, ACCENT, GOOD, BAD, MUTED, TINT, NAVY, ACCENT, MUTED
    colours = "".join(
        f'<{role}><srgbClr val="{colour}"/></{role}>' for role, colour in zip(roles, palette, strict=True)
    )
    font = '<latin typeface="Arial"/><ea typeface=""/><cs typeface=""/>'
    fill = '<solidFill><schemeClr val="phClr"/></solidFill>'
    line, effect = f'<ln w="9525">{fill}</ln>', "<effectStyle><effectLst/></effectStyle>"
    return (
        f'<themeElements><clrScheme name="Plan">{colours}</clrScheme><fontScheme name="Plan">'
        f'<majorFont>{font}</majorFont><minorFont>{font}</minorFont></fontScheme><fmtScheme name="Plan">'
        f"<fillStyleLst>{3 * fill}</fillStyleLst><lnStyleLst>{3 * line}</lnStyleLst>"
        f"<effectStyleLst>{3 * effect}</effectStyleLst><bgFillStyleLst>{3 * fill}</bgFillStyleLst>"
        "</fmtScheme></themeElements>"
    )


def _place(known: dict[str, int], member: str) -> int:
    return known.setdefault(member, len(known))


def _font(style: Style) -> str:
    marks = "<b/>" * style.bold + "<u/>" * style.underlined
    face = '<name val="Arial"/><family val="2"/>'
    return f'<font>{marks}<sz val="{style.size}"/><color rgb="FF{style.colour}"/>{face}</font>'


def _fill(colour: str) -> str:
    return f'<fill><patternFill patternType="solid"><fgColor rgb="FF{colour}"/></patternFill></fill>'


def _border(style: Style) -> str:
    rules = "".join(
        f'<{side} style="thin"><color rgb="FF{colour}"/></{side}>' if colour else f"<{side}/>"
        for side, colour in (("top", style.above), ("bottom", style.below))
    )
    return f"<border><left/><right/>{rules}<diagonal/></border>"
