"""The report's folder, with awkward labels and awkward data, and its page in a real browser."""

import csv
import json
import os
import shutil
from xml.etree import ElementTree

import pytest

from ruscp_bench.analysis import write_report

BOLD, FORMULA, PERCENT = "<b>", "=1+1", "a_b%"
SCRIPT = "</script><img src=x onerror=alert(1)>$\\frac$ {{7*7}}"


@pytest.fixture(scope="module")
def folder(make, tmp_path_factory):
    """A report with every figure, whose labels all look like markup, and with one wrong optimum."""
    runs, trace = make.study(instances=1, methods={BOLD: 3, FORMULA: 1, PERCENT: 2}, instance=SCRIPT)
    runs["commit"] = ["old" if gamma < 2 or k % 2 else "$new$" for k, gamma in enumerate(runs["gamma"])]
    runs["seed"] = runs["seed"].where(runs["gamma"] < 2, 0)
    runs.loc[0, "objective"] += 1
    out = tmp_path_factory.mktemp("report")
    assert write_report(runs, trace, out).errors == 1
    return out


@pytest.fixture
def browser(tmp_path):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not (chromium and shutil.which("chromedriver")):
        pytest.skip("needs chromium and chromedriver on PATH")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    quiet = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-sync"
    flags = [*quiet.split(), "disable-component-update", f"user-data-dir={tmp_path}"]
    flags.append("host-resolver-rules=MAP * ~NOTFOUND")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("no-sandbox")  # Chromium refuses to start as root otherwise
    for flag in flags:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    # Given the driver's path, Selenium downloads nothing.
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


def test_the_page_works_alone_in_a_browser(folder, browser, tmp_path):
    """No console error and no request; labels stay text; every figure shows; the runs sort and filter."""
    page = shutil.copy(folder / "index.html", tmp_path / "alone.html").as_uri()
    browser.get(page)

    def each(selector, expression):
        return browser.execute_script(
            f"return [...document.querySelectorAll('{selector}')].map(e => {expression})"
        )

    def seconds():
        return [float(text) for text in each("#runs td:nth-child(11)", "e.textContent")]

    assert each("section", "e.id")[:2] == ["audit", "answer"]
    assert each("body > details", "e.open") == [False] * 2
    assert each("img", "e.naturalWidth > 0") == [True] * 10
    assert each("b", "e.outerHTML") == []
    assert set(each(".method", "e.textContent")) == {BOLD, FORMULA, PERCENT}
    assert set(each("#runs td:first-child", "e.textContent")) == {SCRIPT}

    unsorted, heading = seconds(), browser.find_element("css selector", "#runs th:nth-child(11) button")
    heading.click()
    assert seconds() == sorted(seconds()) != unsorted
    heading.click()
    assert seconds() == sorted(seconds(), reverse=True)
    browser.find_element("id", "next").click()
    assert each("#position", "e.textContent") == ["26-36 of 36"]
    browser.find_element("id", "filter").send_keys(PERCENT)
    assert each("#runs td:nth-child(6)", "e.textContent") == [PERCENT] * 12

    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    sent = [event["params"] for event in events if event["method"] == "Network.requestWillBeSent"]
    addresses = {request["request"]["url"] for request in sent if request["documentURL"] == page}
    assert {address for address in addresses if not address.startswith("data:")} == {page}
    assert browser.get_log("browser") == []


def test_labels_stay_text_in_csv_latex_and_markdown(folder):
    """A spreadsheet must not run a label, nor TeX or a Markdown viewer act on it."""
    with (folder / "summary.csv").open(newline="") as file:
        methods = [line["method"] for line in csv.DictReader(file)]
    latex, markdown = (
        " ".join((folder / name).read_text().split()) for name in ("summary.tex", "summary.md")
    )

    assert methods == [BOLD, "'=1+1", PERCENT, "virtual best"]
    for cell in (r"& \ensuremath{<}b\ensuremath{>} &", "& =1+1 &", r"& a\_b\% &"):
        assert cell in latex
    assert r"| \<b\> |" in markdown
    assert "</script>" not in markdown


def test_figures_are_written_for_a_paper(folder):
    """Each figure is a well-formed SVG and a PDF without the Type 3 fonts that publishers refuse."""
    drawings = sorted((folder / "figures").glob("*.svg"))

    assert len(drawings) == 10
    for path in drawings:
        ElementTree.parse(path)
        pdf = path.with_suffix(".pdf").read_bytes()
        assert pdf.startswith(b"%PDF")
        assert b"/Type3" not in pdf


@pytest.mark.parametrize(
    ("times", "words", "drawn"),
    [
        ({"cuts": [0.0]}, "It solved 1 of 1 run", ["solved-scip.svg"]),
        (
            {"compact": ["error", "size_limit"], "cuts": ["interrupted", "infeasible"]},
            "no run has a time",
            [],
        ),
        ({"compact": [1, None], "cuts": [None, 1]}, "no problem and seed in common", []),
    ],
)
def test_thin_data_gives_a_sensible_report(make, tmp_path, times, words, drawn):
    """The page says why it cannot tell; an older report's figure goes, and the user's own file stays."""
    (tmp_path / "figures").mkdir()
    for name in ("profile-scip.pdf", "mine.svg"):
        (tmp_path / "figures" / name).touch()

    report = write_report(make.table(make.grid(times)), make.trace([]), tmp_path, formats=["svg"])

    assert words in report.text
    assert words in report.page.read_text()
    assert "nan" not in report.text
    assert sorted(path.name for path in (tmp_path / "figures").iterdir()) == ["mine.svg", *drawn]


def test_only_time_outs_still_give_a_report(make, tmp_path):
    """With nothing solved, the final gaps are the comparison, also on what only one method ran."""
    runs = make.table(make.grid({"compact": ["time_limit"] * 2, "cuts": ["time_limit"] * 3}))

    report = write_report(runs, None, tmp_path, formats=[])

    assert "20.00%" in report.text
    for text in (report.page.read_text(), (tmp_path / "summary.md").read_text()):
        assert "20.00%" in text.partition("Problems that no method solved")[2]
        assert "Methods that ran more problems" in text


def test_the_printed_text_does_not_grow_with_the_data(make, tmp_path):
    """Many methods, many errors and long texts are cut short, and the files that are named hold them all."""
    lines = [make.line("p", f"method{k}" + "x" * 900, "invalid", message="m" * 50_000) for k in range(60)]

    report = write_report(make.table(lines), None, tmp_path, formats=[])

    assert len(report.text.splitlines()) < 35
    assert max(map(len, report.text.splitlines())) < 700
    assert "and 40 more, in audit.csv" in report.text
    assert "60 runs, listed in left_out.csv" in report.text
    for name in ("audit", "left_out", "summary"):
        assert len((tmp_path / f"{name}.csv").read_text().splitlines()) == 1 + 60


def test_the_answer_and_its_picture_fit_the_first_screen_of_a_phone(make, browser, tmp_path):
    report = write_report(*make.study(instances=6, seeds=1), tmp_path / "report", formats=[])
    size = {"width": 390, "height": 750, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    browser.get(report.page.as_uri())

    assert (
        browser.execute_script("return document.querySelector('#answer img').getBoundingClientRect().bottom")
        < 750
    )
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 390
    assert len(report.text.splitlines()) <= 15
