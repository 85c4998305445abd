"""The page in a real browser: what a reader chooses and reads there, against the plan's own tables."""

import os
import re
import shutil

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import plantmodel
from plantmodel.plan.report.live import packing
from plantmodel.plan.report.live.places import site_places
from plantmodel.plan.report.page import plan_page
from plants import random_plant
from small_plants import MILL, overloaded_mill, plant

HOSTILE = {
    "plate": "<img src=x onerror=alert(1)>",
    "slab": "</script><b>%{x}$a$",
    "mill": "<a href='http://x'>y</a>",
    "rolling": "__proto__",
    "Gary": "<!--<script>&amp;",
    "March": "<br>${1}\\\"'",
}


class Reader:
    """A page that is open, with all that it asked for and all that went wrong."""

    def __init__(self, browser, path, **settings):
        self.page, self.path, self.requests, self.complaints = browser.new_page(**settings), path, [], []
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.on("console", lambda message: self.complaints.append(message.text))
        self.page.on("pageerror", lambda error: self.complaints.append(error.stack))
        self.page.on("dialog", lambda dialog: self.complaints.append(dialog.message))
        self.page.goto(path.as_uri())
        if settings.get("java_script_enabled", True) and self.page.locator("#data").count():
            self.wait()

    def wait(self):
        self.page.wait_for_selector("body[aria-busy=false]")

    def choose(self, **labels):
        for name, label in labels.items():
            self.page.select_option(f"#choice [name={name.rstrip('_')}]", label=label)
        self.wait()

    def texts(self, selector):
        return self.page.locator(selector).all_text_contents()

    def table(self, section, place=0):
        cells = "table => [...table.rows].map(row => [...row.cells].map(cell => cell.textContent))"
        headings, *lines = self.page.locator(f"#{section} table").nth(place).evaluate(cells)
        return pd.DataFrame(lines, columns=headings).set_index(headings[0])

    def tile(self, label):
        return self.page.locator(".tile", has_text=label).first.locator("b").text_content()


def shows(texts, values):
    """Whether each is the value to the last digit shown."""
    for text, value in zip(np.atleast_1d(texts), np.atleast_1d(values), strict=True):
        digits = "0" if text == "\N{EN DASH}" else re.sub("[^-.0-9]", "", text)
        unit = 10.0 ** -len(digits.partition(".")[2])
        assert float(digits) == approx(value, abs=unit if text[0] in "<>" else 0.501 * unit), (text, value)
    return True


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    program = os.environ.get("PLANTMODEL_BROWSER") or next(filter(None, map(shutil.which, names)), None)
    if not program:
        pytest.skip("install Chromium or Chrome, or set PLANTMODEL_BROWSER to its path")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program)


@pytest.fixture
def read(browser, tmp_path):
    """Whatever a test does, the page must ask for nothing and log nothing."""
    readers = []

    def opened(plan, **settings):
        path = tmp_path / f"report{len(readers)}.html"
        path.write_text(plan_page(plan), "utf-8")
        readers.append(Reader(browser, path, **settings))
        return readers[-1]

    yield opened
    for reader in readers:
        reader.page.close()
        assert reader.requests == [reader.path.as_uri()] and reader.complaints == []


@pytest.fixture(scope="module")
def steel():
    return plantmodel.solve(plantmodel.replicate("steel", 3, 16))


def test_everything_follows_the_choice(read, steel):
    reader = read(steel)
    assert shows(reader.tile("Profit"), steel.objective)
    assert shows(reader.table("money").loc["Profit", "Total"], steel.objective)

    reader.choose(site="plant-3")
    runs = steel.production.query("site == 'plant-3' and process == 'roll-plate'")["amount"]
    assert runs.sum() > 0 and shows(reader.table("periods").loc["plate"].iloc[2:], runs)
    assert set(reader.texts("h2 .scope")) == {"plant-3"}
    assert shows(reader.tile("Profit"), steel._money.query("site == 'plant-3'")["value"].sum())
    shown = reader.table("bottlenecks", 1)
    worst = steel.bottlenecks.query("site == 'plant-3'")[: len(shown)]
    assert list(shown.index) == list(worst["name"]) and reader.tile("Tightest") == shown.index[0]
    assert shows(shown.iloc[:, 1:4].to_numpy().ravel(), worst.select_dtypes("number").to_numpy().ravel())

    reader.choose(item="hot-coil", from_="3", to="6")
    chosen = "site == 'plant-3' and item == 'hot-coil' and period in ('3', '4', '5', '6')"
    grid, stated, sales = reader.table("plan"), steel.balances.query(chosen), steel.sales.query(chosen)
    assert list(grid) == ["Total", "3", "4", "5", "6"] and grid.index.name == "kt"
    for line in ("made", "bought", "received", "used", "sent", "sold", "short"):
        assert shows(grid.loc[line.capitalize()], [stated[line].sum(), *stated[line]])
    assert shows(grid.loc["Opening stock"], [stated["opening"].iloc[0], *stated["opening"]])
    assert shows(grid.loc["Closing stock"], [stated["closing"].iloc[-1], *stated["closing"]])
    assert len({len(text.partition(".")[2]) for text in grid.to_numpy().flat if text[-1].isdigit()}) == 1
    demand = reader.table("demand").loc["hot-coil"]
    assert shows(demand[["Demand", "Sold"]], sales[["demand", "amount"]].sum())
    assert shows(reader.tile("Sales"), sales["revenue"].sum())

    reader.page.click("text=Show all")
    reader.page.wait_for_selector("h2 .scope:text-is('all sites')")
    assert shows(reader.tile("Profit"), steel.objective)


def test_tables_sort_search_and_grow_and_grids_print_in_parts(read, steel):
    reader = read(steel)
    lanes = steel.shipments.groupby(["item", "from", "to"])[["amount", "cost"]].sum().query("amount > 0")
    section = reader.page.locator("#shipments")
    section.get_by_role("button", name="Cost").click()
    assert shows(reader.table("shipments")["Cost"][:3], lanes["cost"].nlargest(3))
    section.get_by_role("button", name="Cost").click()
    assert shows(reader.table("shipments")["Cost"][:3], lanes["cost"].nsmallest(3))

    section, capacities = (
        reader.page.locator("#values"),
        steel.marginal_values_of("coke-ovens", site="plant-2"),
    )
    section.get_by_role("searchbox").fill("COKE-ov plant-2")
    section.get_by_role("button", name=re.compile("Show .* more")).click()
    found = reader.table("values")
    assert set(found.index) == {"coke-ovens"} and len(found) == (capacities["marginal_value"] > 0).sum()

    reader.page.locator("#periods").get_by_role("button", name="Short", exact=True).click()
    short = steel.sales.groupby("item")["short"].sum()
    assert set(reader.table("periods").index) == set(short.index[short > 0])

    reader.page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert [list(reader.table("plan", part))[1::7] for part in (1, 2)] == [["1", "8"], ["9", "16"]]


def test_names_stay_text_in_tables_charts_and_tips(read):
    texts = MILL | {"settings": "name,value\nobjective,profit\ncurrency,<i>c"}
    texts |= {"processes": "process,fixed_cost\nrolling,1", "blends": "product,component\nmix,plate"}
    texts["items"] = "item,unit\nslab,t\nplate,<u>t\nmix,t"
    texts["sell"] += "\nmix,Gary,February,400,,5\nplate,Toledo,February,1,,5"
    for name, hostile in HOSTILE.items():
        field = '"' + hostile.replace('"', '""') + '"'
        texts = {table: text.replace(name, field) for table, text in texts.items()}
    reader = read(plantmodel.solve(plant(texts)))
    drawn = set(reader.texts("svg text"))
    assert {HOSTILE[name] for name in ("plate", "slab", "Gary", "March")} | {"<i>c", "<u>t"} <= drawn
    assert all(name in " ".join(reader.texts("th")) for name in HOSTILE.values())
    tips = []
    for band in reader.page.locator("#flows .sankey-link").all():
        band.hover(force=True)
        tips += reader.texts("#flows .hovertext")
    assert any(tip.endswith(f"of {HOSTILE['slab']}, {HOSTILE['rolling']}") for tip in tips)
    reader.choose(site=HOSTILE["Gary"], item=HOSTILE["plate"])
    assert reader.texts("h2 .scope")[0] == f"{HOSTILE['plate']} · {HOSTILE['Gary']}"
    assert reader.page.locator("main :is(img, u, br, a[href*='//'], svg a), .body b").count() == 0
    assert reader.page.locator("script").count() == 3


def test_pools_recipes_and_qualities(read):
    plan = plantmodel.solve("petroleum-pooled", node_limit=1)
    reader = read(plan, viewport={"width": 375, "height": 700})
    assert reader.page.evaluate("document.documentElement.scrollWidth") <= 375
    reader.choose(item="crude-tank")
    held = plan.pools.query("pool == 'crude-tank' and amount > 0").sort_values("share", ascending=False)
    tables = [reader.table("blends", place) for place in range(reader.page.locator("#blends table").count())]
    assert shows(tables[-2].loc[["crude-tank"], "Share (%)"], 100 * held["share"])
    sulphur = plan.qualities.query("product == 'crude-tank' and quality == 'sulphur'")["value"]
    assert shows(tables[-1].query("Quality == 'sulphur'")["Lowest"], sulphur)


def test_set_ups_are_a_time_line_and_the_gap_is_stated(read):
    plan = plantmodel.solve("steel-campaigns", node_limit=0)
    reader = read(plan)
    assert plan.gap > 0 and shows(reader.tile("Best possible"), plan.bound)
    for name, setups in plan.setups.groupby("name"):
        cells = reader.page.locator("#decisions tr", has_text=name).first.locator(".slot")
        filled = cells.evaluate_all("cells => cells.map(cell => cell.hasAttribute('style'))")
        assert filled == list(setups.set_index("period")["on"].reindex(plan.plant.periods) > 0)


def test_a_plant_with_every_column_is_drawn_also_with_its_sites_across(read):
    plans = (plantmodel.solve(random_plant(seed, 2)) for seed in range(20))
    plan = next(
        plan for plan in plans if plan.found and min(len(plan.plant.periods), len(plan.plant.sites)) > 1
    )
    reader, objective = read(plan), plan.plant.objective.capitalize()
    assert shows(reader.table("money").loc[objective, "Total"], plan.objective)
    reader.choose(to=plan.plant.periods[0])
    assert set(reader.table("plan")) <= {"Total", *plan.plant.sites}
    reader.choose(item=reader.texts("#choice [name=item] option")[-1])
    assert "could not be drawn" not in reader.page.inner_text("main")


def test_without_scripts_the_headline_and_the_main_tables_show(read, steel):
    reader = read(steel, java_script_enabled=False)
    assert shows(reader.tile("Profit"), steel.objective) and not reader.page.is_visible("#choice")
    text, short = reader.page.inner_text("main"), steel.sales.groupby("item")["short"].sum()
    assert all(words in text for words in ("Made", "Held back by", "Gain from 1% more"))
    line = reader.page.locator("#demand tr", has_text="pig-iron").locator("td").all_text_contents()
    assert shows(line[4], short["pig-iron"])


def test_a_large_plan_merges_periods_and_says_so(read, steel, monkeypatch):
    monkeypatch.setattr(packing, "MOST_LINES", 4000)
    monkeypatch.setattr(packing, "MOST_MARGINAL_VALUES", 50)
    reader = read(steel)
    runs, values = reader.texts(".left-out")
    assert "the 50 highest" in values
    run = int(re.search(r"16 periods are added up in runs of (\d+)", runs)[1])
    reader.choose(item="slab")
    grid, stated = reader.table("plan"), steel.balances.query("item == 'slab'")
    stated = stated.groupby(stated["period"].astype(int))[["made", "opening", "closing"]].sum()
    merged = stated.groupby((stated.index - 1) // run).agg(
        {"made": "sum", "opening": "first", "closing": "last"}
    )
    assert list(grid)[1] == f"1 to {run}" and merged["closing"].any()
    for line, name in (("Made", "made"), ("Opening stock", "opening"), ("Closing stock", "closing")):
        assert shows(grid.loc[line].iloc[1:], merged[name])


def test_a_huge_plan_keeps_its_totals_and_says_so(read, steel, monkeypatch):
    monkeypatch.setattr(packing, "MOST_BYTES", 100)
    reader = read(steel)
    assert "too large for charts" in reader.texts(".left-out")[0] and reader.path.stat().st_size < 100_000
    reader.page.locator("#plan").get_by_role("button", name="Sold").click()
    assert reader.table("plan").index[0] == steel.sales.groupby("item")["amount"].sum().idxmax()


def test_an_infeasible_plant_has_its_warnings_and_tables(read):
    mill = overloaded_mill()
    stray = pd.DataFrame({"item": ["scale"], "process": "rolling", "amount": 0.1})
    plan = plantmodel.solve(
        mill.replace(technology=pd.concat([mill.tables["technology"], stray]), items=None)
    )
    reader = read(plan)
    assert plan.plant.warnings and reader.texts("#warnings li") == list(map(str, plan.plant.warnings))
    assert reader.page.is_visible("#warnings li") and "demand for plate" in reader.texts("th")


@pytest.mark.parametrize(
    ("sites", "east", "north"),
    [
        ("site,x,y\nGary,10,0\nToledo,30,10", 1, 0.5),
        ("site,latitude,longitude\nGary,60,-88\nToledo,60,-84", 1, 0),
        ("site,latitude,longitude\nGary,59,179\nToledo,61,-179", 0.5, 1),
    ],
)
def test_sites_stand_where_the_plant_says(sites, east, north):
    places = site_places(plantmodel.solve(plant(MILL, sites=sites)))
    assert places["to_scale"] and np.diff(places["points"], axis=0)[0] == approx([east, north])


@pytest.mark.parametrize("sites", ["site\nGary\nToledo\nErie", "site,x,y\nGary,3,3\nToledo,,\nErie,,"])
def test_other_sites_are_laid_out_apart(sites):
    points = np.array(site_places(plantmodel.solve(plant(MILL, sites=sites)))["points"])
    assert min(np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1)) > 0.1
