"""Spells out the plain arithmetic of an .xls formula, which is stored as tokens in postfix order."""

import struct

from plantmodel.tables.findings import column_letters

_OPERATORS = {0x03: "+", 0x04: "-", 0x05: "*", 0x06: "/"}
_SIGNS = {0x12: "+", 0x13: "-", 0x15: ""}  # the last stands for brackets
_NUMBERS = {0x1E: "<H", 0x1F: "<d"}
_ATTRIBUTE, _SUM_OF_ONE = 0x19, 0x10
_CALL, _CELL, _AREA = (0x22, 0x42, 0x62), (0x24, 0x44, 0x64), (0x25, 0x45, 0x65)
_SUM = 4  # the function's number


def formula_text(tokens: bytes) -> str:
    """Nothing, if it holds more than +, -, *, / and SUM of numbers and of cells on the same sheet."""
    try:
        return _spelled_out(tokens)
    except (ValueError, IndexError, struct.error):
        return ""


def _spelled_out(tokens: bytes) -> str:
    stack: list[str] = []
    at = 0

    def take(layout: str) -> tuple[int, ...]:
        nonlocal at
        at += (size := struct.calcsize(layout))
        return struct.unpack_from(layout, tokens, at - size)

    while at < len(tokens):
        (token,) = take("B")
        if token in _OPERATORS:
            right = stack.pop()
            stack.append(f"({stack.pop()}{_OPERATORS[token]}{right})")
        elif token in _SIGNS:
            stack.append(f"({_SIGNS[token]}{stack.pop()})")
        elif token in _NUMBERS:
            stack.append(str(*take(_NUMBERS[token])))
        elif token in _CELL:
            stack.append(_address(*take("<2H")))
        elif token in _AREA:
            top, bottom, left, last = take("<4H")
            stack.append(f"{_address(top, left)}:{_address(bottom, last)}")
        elif token == _ATTRIBUTE and take("<BH")[0] == _SUM_OF_ONE:
            stack.append(f"SUM({stack.pop()})")
        elif token in _CALL and (call := take("<BH"))[1] == _SUM:
            stack.append(f"SUM({','.join([stack.pop() for _ in range(call[0])])})")
        else:
            raise ValueError("not plain arithmetic")
    (text,) = stack
    return text


def _address(row: int, column: int) -> str:
    return f"{column_letters(column & 0xFF)}{row + 1}"  # the high bits say whether it is relative
