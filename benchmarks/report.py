"""What writing a plan's files adds to a solve, and how soon its page answers in a browser.

    python benchmarks/report.py [SITESxPERIODS...] [--repeats N]

Each command is a new process, timed by the clock, and the two take turns. Figures are medians. The page is
timed in Chromium, if that is on the path: until its first section is drawn, and until all of them are.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

# Chooses a site, and gives the milliseconds until the next frame and until every section is drawn.
CHOOSE = """async (site) => {
    const field = document.querySelector("[name=site]"), start = performance.now();
    field.value = site;
    field.dispatchEvent(new Event("change", { bubbles: true }));
    await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
    const first = performance.now() - start;
    while (document.body.ariaBusy === "true") await new Promise((resume) => setTimeout(resume, 5));
    return [first, performance.now() - start];
}"""


def seconds(*arguments: str) -> float:
    started = time.perf_counter()
    subprocess.run([sys.executable, "-m", "plantmodel", "solve", *arguments], check=True, capture_output=True)
    return time.perf_counter() - started


def in_browser(path: Path, repeats: int) -> str:
    if not (program := shutil.which("chromium")):
        return "no browser"
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=program).new_page()
        started = time.perf_counter()
        page.goto(path.as_uri())
        page.wait_for_selector("body[aria-busy=false]")
        opening = time.perf_counter() - started
        first, whole = zip(*(page.evaluate(CHOOSE, str(k % 2)) for k in range(repeats)), strict=True)
    return f"opens in {opening:.1f} s, a site in {median(first):.0f} ms and all of it in {median(whole):.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sizes", nargs="*", default=["16x48", "72x104"])
    parser.add_argument("--repeats", type=int, default=5)
    chosen = parser.parse_args()
    for size in chosen.sizes:
        sites, periods = size.split("x")
        plant = ("steel", "--sites", sites, "--periods", periods)
        with tempfile.TemporaryDirectory() as out:
            runs = [(seconds(*plant), seconds(*plant, "--out", out)) for _ in range(chosen.repeats)]
            alone, written = map(median, zip(*runs, strict=True))
            page, book = Path(out, "report.html"), Path(out, "plan.xlsx")
            print(
                f"{size}: solve {alone:.1f} s, with --out {written:.1f} s, ratio {written / alone:.2f};",
                f"workbook {book.stat().st_size / 1e6:.1f} MB; page {page.stat().st_size / 1e6:.1f} MB,",
                in_browser(page, 5),
            )


if __name__ == "__main__":
    main()
