"""A reader's work in JupyterLite is safe, even when Python never arrives."""

import json

import nbformat
import pytest
from playwright.sync_api import expect

from run_in_browser import NOTEBOOK
from site_support import Host, cell_with, type_in
from support import SITE

NAME = "03-worked-example.ipynb"
MINE = "movers = 'β, my own words'"


@pytest.fixture
def host(site):
    with Host({"pyodide-lock.json": None}) as host:
        yield host


@pytest.fixture
def page(browser, host):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{host.address}lite/notebooks/index.html?path={NAME}")
        page.wait_for_selector("#book-reset:enabled")
        yield page


def text(page):
    page.wait_for_selector("#book-download:enabled")
    return "\n".join(cell["source"] for cell in page.evaluate(f"{NOTEBOOK}.model.toJSON().cells"))


def edit(page):
    type_in(cell_with(page, "movers = [...]"), MINE)
    expect(page.locator("#book-saved")).to_contain_text("Saved in this browser")


def publish(host):
    book = json.loads((SITE / "lite" / "files" / NAME).read_text(encoding="utf-8"))
    book["cells"][0]["source"] = "# The second edition"
    host.replaced[NAME] = json.dumps(book).encode()


def test_work_outlives_a_reload_and_an_edition_and_is_kept_by_a_reset(page, host):
    expect(page.locator("#book-python")).to_contain_text("pyodide-lock.json did not arrive")
    edit(page)
    page.reload()
    assert MINE in text(page)
    expect(page.locator("#book-edition")).to_be_hidden()

    publish(host)
    page.reload()
    assert MINE in text(page) and "second edition" not in text(page)
    expect(page.locator("#book-edition")).to_be_visible()

    with page.expect_download() as event:
        page.click("#book-download")
    saved = nbformat.read(event.value.path(), 4)
    nbformat.validate(saved)
    assert event.value.suggested_filename == NAME and MINE in [c.source for c in saved.cells]

    with page.expect_event("dialog", lambda dialog: dialog.dismiss() or True):
        page.click("#book-reset")
    assert MINE in text(page)
    page.on("dialog", lambda dialog: dialog.accept())
    with page.expect_event("load"):
        page.click("#book-reset")
    assert MINE not in text(page) and "second edition" in text(page)
    expect(page.locator("#book-edition")).to_be_hidden()

    page.goto(f"{host.address}lite/notebooks/index.html?path=03-worked-example-mine-1.ipynb")
    assert MINE in text(page)
    expect(page.locator("#book-reset")).to_be_disabled()


def test_an_unedited_chapter_follows_the_book(page, host):
    publish(host)
    page.reload()
    assert "second edition" in text(page)
    expect(page.locator("#book-edition")).to_be_hidden()


def test_a_second_tab_cannot_overwrite_the_first_unasked(page):
    other = page.context.new_page()
    other.goto(page.url)
    other.wait_for_selector("#book-reset:enabled")
    edit(other)
    page.evaluate(f"{NOTEBOOK}.model.cells.get(1).sharedModel.setSource('stale')")
    expect(page.locator(".jp-Dialog")).to_contain_text("Overwrite")
    other.reload()
    assert MINE in text(other)


def test_players_and_links_work_without_python(page):
    caption = page.locator("[data-scene] .caption")
    before = caption.inner_text()
    page.get_by_role("button", name="Step").click()
    expect(caption).not_to_have_text(before)
    with page.context.expect_page() as event:
        page.get_by_role("link", name="Yang and Slowik").first.click()
    expect(event.value.locator("article h1")).to_contain_text("References")
    with page.context.expect_page() as event:
        page.get_by_role("link", name="Chapter 4").first.click()
    expect(event.value.locator(".jp-Notebook h1")).to_contain_text("The whole algorithm")
