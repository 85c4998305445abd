"""The terminal summary and the files of a plan."""

import csv
import errno
import json
import re
from html.parser import HTMLParser

import openpyxl
import pandas as pd
import pytest
from rich.console import Console

import efi
import plantmodel
from plantmodel.output.words import aligned, column_of_numbers, duration, listed, number
from plantmodel.plan.report import folder
from plantmodel.plan.report.page import plan_page
from plantmodel.plan.report.terminal import print_plan, print_solution
from plantmodel.plan.results.summary import summarise
from small_plants import MILL, PETROL, endless_mill, overloaded_mill, plant

AWKWARD = {
    "plate": "=1+1",
    "mill": "[red]<b>",
    "slab": r"$\x$ {0} 鋼",
    "Gary": "<i title='x'>",
    "March": "_</svg>&amp;",
    "Plate ": "</title>",
}


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts = [], [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.texts.append((self.tags[-1] if self.tags else "", data.strip()))

    def values(self, *names):
        return [value for name, value in self.attributes if name in names]


def printed(show, *arguments):
    console = Console(width=100)
    with console.capture() as capture:
        show(*arguments, console=console)
    return " ".join(capture.get().split())


def awkward(**tables):
    texts = MILL | tables
    for plain, odd in AWKWARD.items():
        texts = {name: text.replace(plain, odd) for name, text in texts.items()}
    return plantmodel.solve(plant(texts))


def contents(path):
    return {file.name: file.read_bytes() for file in path.iterdir()}


@pytest.fixture(scope="module")
def mill():
    return plantmodel.solve(plant(MILL))


def test_numbers_for_people():
    cases = {1234567.8: "1,234,568", 12.3456: "12.35", 0.00123456: "0.001235", 100.0: "100", -0.0: "0"}
    assert {value: number(value) for value in cases} == cases
    assert column_of_numbers([12.3456, 0, 1, 0.00042]) == ["12.35", "0.00", "1.00", "0.00042"]
    assert aligned([1313.1, 1.313, 11700, 0]) == ["1,313.100", "1.313", "11,700.000", "0.000"]
    assert aligned([2.5, 100, float("inf"), float("nan")]) == ["2.5", "100.0", "no limit", ""]
    assert (duration(0.00214), listed(list("abcdef"))) == ("2.14 ms", "a, b, c and 3 more")


def test_the_terminal_summary(mill):
    text = printed(print_plan, mill)
    for words in (
        "Plate mill (2 sites, 2 periods)",
        "Status optimal",
        "Profit 11,810",
        "mill Gary 2 of 2 64.5 129.0",
    ):
        assert words in text
    assert "needs 10 more capacity" in printed(print_plan, plantmodel.solve(overloaded_mill()))
    assert "Profit" not in printed(print_plan, plantmodel.solve(endless_mill()))


def test_the_summary_of_a_bare_lp():
    lp = plantmodel.build("food-manufacture").lp.replace(name="[bold]\x1b[2J")
    solution = efi.solve(lp)
    text = printed(print_solution, lp, solution, summarise(lp, solution, "efi", 0.0))
    assert text.startswith("[bold] [2J Status optimal Objective 107,842.593 Size 90 rows, 126 columns")
    assert f"Density 2.65% Solver efi Iterations {solution.iterations} at " in text


def test_the_files_hold_the_tables(mill, tmp_path):
    paths = mill.write(tmp_path / "new" / "out")
    out = paths[0].parent
    assert sorted(paths) == sorted(out.iterdir())
    assert json.loads((out / "summary.json").read_text())["objective"] == mill.objective
    for name, table in mill.tables().items():
        saved = pd.read_csv(out / f"{name}.csv")
        assert list(saved) == list(table)
        numbers = table.select_dtypes("number")
        pd.testing.assert_frame_equal(saved[list(numbers)], numbers, check_dtype=False)


def test_the_page_is_complete_and_asks_for_nothing_outside_itself(mill):
    page = Page(plan_page(mill))
    ids = page.values("id")
    assert len(ids) == len(set(ids))
    assert {"plan", "periods", "demand", "money", "bottlenecks", "flows", "shipments", "values"} <= set(ids)
    assert {link.removeprefix("#") for link in page.values("href", "xlink:href", "src")} <= set(ids)
    assert not {"link", "img"} & set(page.tags)
    policy = next(text for text in page.values("content") if text.startswith("default-src 'none'"))
    assert re.findall("script-src((?: 'sha256-[^']+')*)$", policy)[0].count("sha256") == 2


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (overloaded_mill, "capacity of mill at Gary in March"),
        (endless_mill, "Once round the loop"),
        (lambda: plant(PETROL), "octane"),
        (lambda: plant(items="item\nnothing"), "The solve"),
    ],
)
def test_every_outcome_has_a_page(make, words):
    assert words in {text for _, text in Page(plan_page(plantmodel.solve(make()))).texts}


def test_a_plan_without_duals_is_written(mill, tmp_path):
    flows = efi.Solution(efi.Status.time_limit, mill.objective, mill.solution.x, mill.solution.row_activity)
    plan = plantmodel.Plan(mill.model, flows)
    plan.write(tmp_path)
    assert "may not be the best" in (tmp_path / "report.html").read_text("utf-8")
    assert "holds the plan back" not in printed(print_plan, plan)


@pytest.mark.filterwarnings("error")
def test_names_stay_text_everywhere(tmp_path, mill):
    plan = awkward()
    plan.write(tmp_path)
    page = Page((tmp_path / "report.html").read_text("utf-8"))
    assert page.tags.count("b") == Page(plan_page(mill)).tags.count("b") and "x" not in page.values("title")
    assert {("td", AWKWARD[name]) for name in ("plate", "slab", "Gary", "mill")} <= set(page.texts)
    assert "<" not in next(text for _, text in page.texts if text.startswith('{"'))
    assert ("h1", "</title>[red]<b>") in page.texts

    with open(tmp_path / "sales.csv", encoding="utf-8-sig", newline="") as file:
        assert next(csv.DictReader(file))["item"] == "'=1+1"
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book["sales"]["A2"].value == "=1+1"
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)

    assert "[red]<b> <i title='x'>" in printed(print_plan, plan)
    short = awkward(capacity="equipment,site,capacity\nmill,Gary,1")
    assert "capacity of [red]<b> at <i title='x'>" in printed(print_plan, short)
    assert "b" not in Page(plan_page(short)).tags


def test_results_never_go_over_a_plant(mill, tmp_path):
    mill.plant.save(tmp_path / "tables")
    mill.plant.save(tmp_path / "book" / "plan.xlsx")
    (tmp_path / "link").symlink_to(tmp_path / "tables")
    for source, out in (
        ("tables", "tables"),
        ("tables", "link"),
        ("book/plan.xlsx", "book"),
        (None, "tables"),
    ):
        plan = plantmodel.solve(tmp_path / source) if source else mill
        before = contents(tmp_path / out)
        with pytest.raises(efi.InputError, match="a folder of their own"):
            plan.write(tmp_path / out)
        assert contents(tmp_path / out) == before
    with pytest.raises(efi.InputError, match="it is a file"):
        mill.write(tmp_path / "book" / "plan.xlsx")


def test_a_new_outcome_clears_the_old_tables_and_nothing_else(tmp_path):
    (tmp_path / "loop.csv").write_text("mine")
    plantmodel.solve(plant(PETROL)).write(tmp_path)  # with a qualities.csv, as a plant has
    paths = plantmodel.solve(overloaded_mill()).write(tmp_path)
    assert set(tmp_path.iterdir()) == {*paths, tmp_path / "loop.csv"}


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(errno.ENOSPC, "No space left"), efi.InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_earlier_results(tmp_path, monkeypatch, failure, raised):
    plantmodel.solve(endless_mill()).write(tmp_path)
    before = contents(tmp_path)

    def fail(table, path):
        path.write_text("half")
        raise failure

    monkeypatch.setattr(folder, "write_csv", fail)
    with pytest.raises(raised):
        plantmodel.solve(overloaded_mill()).write(tmp_path)
    assert contents(tmp_path) == before
