"""The tutorial's report, which has every section, in a real browser."""

import io
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import polars as pl
import pytest
from PIL import Image

import warehouse
from warehouse.report import style

pytestmark = pytest.mark.browser

SECTIONS = "comparison sweep run flows jobs rates wages careers fit population origins territory"
# Each text that is cut by its chart's edge, too small to read, or under another.
FAULTS = """() => [...document.querySelectorAll("svg")].flatMap((svg) => {
    const frame = svg.getBoundingClientRect(), name = svg.closest("figure").dataset.name;
    if (!frame.width) return [];
    const texts = [...svg.querySelectorAll("text")].map(
        (text) => ({ says: text.textContent, box: text.getBoundingClientRect() }));
    const shared = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]);
    return texts.flatMap(({ says, box }, place) => [
        ...(shared(box, frame, "left", "right") < box.width - 1
            || shared(box, frame, "top", "bottom") < box.height - 1 ? ["is clipped"] : []),
        ...(box.height < 9 ? ["is tiny"] : []),
        ...texts.slice(0, place).filter((other) => shared(box, other.box, "left", "right") > 1
            && shared(box, other.box, "top", "bottom") > 2).map((other) => `covers ${other.says}`),
    ].map((fault) => `${name}: ${says} ${fault}`));
})"""
OVERFLOWING = """() => [...document.querySelectorAll("html, figcaption, td, th")]
    .filter((each) => each.scrollWidth > each.clientWidth + 1)
    .map((each) => each.textContent.slice(0, 40))"""


@pytest.fixture
def report(page, tutorial):
    """The open report. It must ask for nothing but itself, and raise no error."""
    address, heard = (tutorial / "report.html").as_uri(), []
    page.on("request", lambda request: heard.append(request.url))
    page.on("pageerror", lambda error: heard.append(error.message))
    page.on("console", lambda message: heard.append(message.text))
    page.goto(address)
    yield page
    assert heard == [address]


def saved(report, chart, button):
    with report.expect_download() as download:
        report.locator(f"figure[data-name={chart}]").get_by_role("button", name=button).click()
    return download.value.path().read_text("utf-8-sig")


def test_nothing_overlaps_or_is_clipped_on_a_laptop_or_a_phone(report):
    assert [
        each.get_attribute("id") for each in report.locator("section").all()
    ] == SECTIONS.split()
    assert report.locator("svg").count() > 50
    report.evaluate("document.querySelectorAll('details').forEach((each) => each.open = true)")
    for width in (1440, 800, 360):
        report.set_viewport_size({"width": width, "height": 800})
        assert report.evaluate(FAULTS) == [], width
        assert report.evaluate(OVERFLOWING) == [], width


def test_charts_are_saved_with_their_data_and_menus_choose_the_group(report, tutorial):
    path = tutorial / "worksim.duckdb"
    run = warehouse.query(path, "SELECT run_id FROM runs WHERE replications > 1").item()

    def hires(group):
        sql = f"SELECT ftc FROM wide_matrix(?{group}) WHERE from_state = 'unemployed'"
        return warehouse.query(path, sql, [run]).item() / 1000

    svg = ElementTree.fromstring(saved(report, "flows", "SVG"))
    inside = svg.find("{http://www.w3.org/2000/svg}metadata").text
    assert inside == saved(report, "flows", "CSV")
    [arrow] = pl.read_csv(inside.encode()).filter(state="unemployed", to_state="ftc")["value"]
    assert arrow == pytest.approx(hires(""))
    assert f"{arrow:,.0f}" in [text.text for text in svg.findall(".//{*}text")]

    report.get_by_label("Sex").select_option("Women")
    report.get_by_label("Ages").select_option("25–49")
    row = report.locator(".matrix tbody tr:visible", has_text="Unemployed")
    shown = float(row.locator("td").nth(1).inner_text().replace(",", ""))
    assert shown == pytest.approx(hires(", sex := 'female', ages := '25-49'"), abs=0.5)


def test_colour_blind_readers_can_tell_the_states_apart(page):
    colours = list(style.STATE_COLOURS.values())
    swatch = '<div style="height: 10px; background: {}"></div>'
    page.set_content('<body style="margin: 0">' + "".join(map(swatch.format, colours)))
    browser = page.context.new_cdp_session(page)
    for vision in ("protanopia", "deuteranopia", "tritanopia"):
        browser.send("Emulation.setEmulatedVisionDeficiency", {"type": vision})
        shot = page.screenshot(clip={"x": 0, "y": 0, "width": 10, "height": 10 * len(colours)})
        seen = np.asarray(Image.open(io.BytesIO(shot)).convert("RGB"), float)[5::10, 5]
        assert min(np.linalg.norm(a - b) for a, b in combinations(seen, 2)) > 30, vision
