"""Chapters run in JupyterLite. `make test-browser` runs all of them."""

import pytest
from playwright.sync_api import expect

from live.runtime import NOTEBOOK_MB
from run_in_browser import PATIENCE, compare, run_all, wait_for_python
from site_support import Host, cell_with, follow, type_in
from support import ROOT

pytestmark = pytest.mark.usefixtures("pyodide")


def answer(cell, code):
    type_in(cell, code)
    cell.page.keyboard.press("Control+Enter")
    return cell.locator(".jp-OutputArea")


def test_the_worked_example_runs_and_an_exercise_marks_itself(new_page):
    with Host() as host:
        page = new_page()
        page.goto(f"{host.address}chapters/03-worked-example.html")
        assert not [path for path in host.sent if "/lite/" in path]
        host.sent.clear()
        live = follow(page, "Run this chapter in your browser")
        assert compare(ROOT / "chapters/03-worked-example.ipynb", run_all(live)) == ([], [])
        assert host.megabytes == pytest.approx(NOTEBOOK_MB, rel=0.1)

        cell = cell_with(live, 'check("who-moves", movers)')
        expect(answer(cell, 'check("who-moves", [3, 4])')).to_contain_text("Reverse the test")
        expect(answer(cell, 'check("who-moves", [1, 5])')).to_contain_text("Correct.")

        expect(answer(cell, 'print("off"); exec("while 1: pass")')).to_contain_text("off")
        live.click("#book-stop")
        expect(live.locator("#book-python")).to_contain_text("Stopped", timeout=PATIENCE)
        expect(answer(cell, "6 * 7")).to_contain_text("42")


def test_a_chapter_that_uses_scipy_runs(new_page, site):
    page = new_page()
    page.goto(f"{site}chapters/09-bug-hunt.html")
    cells = run_all(follow(page, "Run this chapter in your browser"))
    assert "import scipy" in cells[1]["source"]
    assert compare(ROOT / "chapters/09-bug-hunt.ipynb", cells) == ([], [])


def test_a_link_brings_an_explorer_to_life_and_the_next_link_reuses_its_tab(new_page, site):
    page = new_page()
    page.goto(f"{site}chapters/10-fair-comparison.html")  # its functions are BBOB's, without ioh
    live = follow(page, "Open this explorer")
    wait_for_python(live)
    picture = live.locator("img.widget-image")
    expect(picture).to_be_in_viewport(timeout=PATIENCE)
    before = picture.screenshot(), picture.get_attribute("src")
    live.locator(".widget-slider .noUi-base").first.click(position={"x": 100, "y": 1})
    expect(picture).not_to_have_attribute("src", before[1], timeout=PATIENCE)
    assert picture.screenshot() != before[0]

    page.locator("[data-exercise=holm] a").click()
    cell = cell_with(live, 'check("holm", holm)')
    expect(cell).to_be_in_viewport()
    expect(answer(cell, 'check("holm", sorted)')).to_contain_text("Not yet.")
    assert len(page.context.pages) == 2

    expect(live.locator("#book-saved")).to_contain_text("Saved")
    live.reload()  # the widget's Python is gone, and its picture takes over
    expect(cell_with(live, "Explorer(").locator(".jp-RenderedImage img")).to_have_count(1)
