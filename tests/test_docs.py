"""The Python snippets of each page run, top to bottom, and give what they show. Its links lead somewhere.

A comment after a `print`, on its line or on the lines directly below, is what it prints. So is a comment
after a bare value such as `plan.objective`. An indented, text or console block that directly follows a
snippet is all that the snippet prints. Figures must be right to the digits shown, spacing and commas do not
count, and `...` stands for anything, such as a time.

Any other comment is prose, and may quote only figures that are written in its own statement.
"""

import ast
import io
import re
import sys
import tokenize
from decimal import Decimal
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SNIPPET = re.compile(
    r"^```python\n(?P<code>(?:.*\n)*?)```$"
    r"(?:\n+(?:```(?:text|console)\n(?P<fenced>(?:.*\n)*?)```|(?P<indented>(?: {4}.*\n+)+)))?",
    re.MULTILINE,
)
FIGURE = re.compile(r"(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+(?:_\d+)*)(?:\.(?!\.\.)\d*)?(?:e[-+]?\d+)?")
WORD = re.compile(rf"\.\.\.|[^\W\d]\w*|{FIGURE.pattern}|[^\s,]")


def number(word):
    return Decimal(word.replace(",", "")) if FIGURE.fullmatch(word) else None


def figures(text):
    return {number(word) for word in WORD.findall(text)} - {None}


def words_of(text):
    """A sign is a word of its own, so that of a zero, which depends on rounding, is dropped."""
    return WORD.findall(re.sub(r"-(?=0\.0*(?!\d))", "", text))


def same(shown, printed):
    rounded, exact = number(shown), number(printed)
    if rounded is None or exact is None:
        return shown == printed
    return 2 * abs(exact - rounded) <= Decimal(10) ** rounded.as_tuple().exponent


def agrees(shown, printed):
    words = words_of(printed)
    reached = {0}  # how many printed words the shown ones can have covered
    for word in words_of(shown):
        if word == "...":
            reached = set(range(min(reached, default=len(words) + 1), len(words) + 1))
        else:
            reached = {k + 1 for k in reached if k < len(words) and same(word, words[k])}
    return len(words) in reached


def is_print(statement):
    return isinstance(statement, ast.Expr) and ast.unparse(statement).startswith("print(")


def sorted_comments(code, tree):
    """The text shown for each print, and the prose comments, each with its line and its statement."""
    statements = [node for node in ast.walk(tree) if isinstance(node, ast.stmt)]
    statements.sort(key=lambda node: (node.lineno, node.col_offset))
    shown, prose, last = {}, [], {node.end_lineno: node for node in statements if is_print(node)}
    for token in tokenize.generate_tokens(io.StringIO(code).readline):
        if token.type != tokenize.COMMENT:
            continue
        line, text, alone = token.start[0], token.string[1:].strip(), token.line.lstrip().startswith("#")
        if statement := last.get(line - 1 if alone else line):
            last[line] = statement
            shown[statement] = f"{shown.get(statement, '')} {text}".strip()
        elif alone:
            prose.append((line, text, next((node for node in statements if node.end_lineno > line), None)))
        else:
            prose.append((line, text, [node for node in statements if node.lineno <= line][-1]))
    return shown, prose


def snippet_faults(code, output, names, title):
    tree, printed = ast.parse(code), []
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Name | ast.Attribute | ast.Subscript):
            node.value = ast.Call(ast.Name("print", ast.Load()), [node.value], [])
    shown, prose = sorted_comments(code, ast.fix_missing_locations(tree))

    def record(*values, **keywords):
        print(*values, **keywords | {"file": (text := io.StringIO())})
        printed.append((sys._getframe(1).f_lineno, text.getvalue()))

    names["print"] = record
    exec(compile(tree, title, "exec"), names)
    claims = [(node.lineno, node.end_lineno, text) for node, text in shown.items()]
    if output is not None:
        claims.append((tree.body[0].lineno, tree.body[-1].end_lineno, output))
    for first, last, text in claims:
        actual = "".join(part for line, part in printed if first <= line <= last)
        if not agrees(text, actual):
            yield f"{title}:{first}: shows {text.strip()!r} but prints {actual.strip()!r}"
    for line, text, statement in prose:
        if figures(text) - figures(ast.unparse(statement) if statement else ""):
            yield f"{title}:{line}: nothing checks the figures in {text!r}; print them"


def faults(text, title="page"):
    names, found = {"__name__": "__main__"}, []
    for match in SNIPPET.finditer(text):
        code = (
            "\n" * text.count("\n", 0, match.start("code")) + match["code"]
        )  # keeps the page's line numbers
        found += snippet_faults(code, match["fenced"] or match["indented"], names, title)
    return found


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```python" in page.read_text("utf-8")], ids=lambda page: page.stem
)
def test_snippets_give_what_they_show(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    assert len(SNIPPET.findall(text)) == text.count("```python")
    assert faults(text, page.name) == []


@pytest.mark.parametrize(
    ("code", "right", "wrong"),
    [
        ("print(538.811204)  # {}", "538.8", "538.9"),
        ("print(538.811204)  # {}", "539", "538.80"),
        ("print(-2.5)  # {}", "-2.5", "2.5"),
        ("print(-0.0, 1)  # {}", "0.0 1", "0.0"),
        ("print(5040000.2)  # {}", "5,040,000", "5,040,001"),
        ("print(0.000126)  # {}", "1.3e-4", "1.2e-4"),
        ("print('optimal', [4.0, 0.0])  # {}", "optimal [4. 0.]", "infeasible [4. 0.]"),
        ("print(0.123, 'seconds for', 7)  # {}", "... seconds for 7", "... seconds for 8"),
        ("print(\n    6 * 6,\n)  # {}", "36", "6"),
        ("for k in 1, 2:\n    print(k * k)\n    # 1\n    # {}", "4", "2"),
        ("if {}:\n    print(1)  # 1", "True", "False"),
        ("x = [6 * 6]\nx[0]  # {}", "36", "37"),
        ("x = 6 * 6  # {}", "the square of 6", "which is 36"),
        ("# {}\nx = 1e12", "a shortage costs 1e12", "a shortage costs 1e9"),
        ("print(1)\n\n# {}", "that is all", "that is 1"),
    ],
)
def test_a_wrong_comment_is_caught(code, right, wrong):
    page = f"```python\n{code}\n```\n"
    assert faults(page.format(right)) == []
    assert len(faults(page.format(wrong))) == 1


@pytest.mark.parametrize(
    "block", ["    profit {}\n", "```text\nprofit {}\n```\n", "```console\nprofit {}\n```\n"]
)
def test_a_wrong_output_block_is_caught(block):
    page = f"Prose.\n\n```python\nprint('profit', 6 * 6)\n```\n\n{block}\nMore prose.\n"
    assert faults(page.format(36)) == []
    assert faults(page.format(37)) == ["page:4: shows 'profit 37' but prints 'profit 36'"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!http|#)([^)#\s]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
