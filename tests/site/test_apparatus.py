"""Figures, folds, the glossary and the search, as a student uses them."""

import io

import pytest
from bs4 import BeautifulSoup
from PIL import Image
from playwright.sync_api import expect

from support import CHAPTERS, NOTEBOOKS, SITE, TYPESET

CHAPTER = "chapters/05-why-it-works.html"


def article(path):
    text = (SITE / "chapters" / f"{path.stem}.html").read_text(encoding="utf-8")
    return BeautifulSoup(text, "html.parser").select_one("article.bd-article")


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_every_picture_is_in_a_numbered_figure_and_is_sharp(site, path):
    page = article(path)
    numbers = [label.text for label in page.select("figcaption .caption-text > strong:first-child")]
    chapter = int(path.name[:2]) if path.name[0].isdigit() else "A"
    assert numbers == [f"Figure {chapter}.{k + 1}." for k in range(len(page.select("figure")))]
    assert page.select("img") == page.select("figure img") != []
    assert all(int(image["width"]) >= 600 for image in page.select("a.enlarge img"))


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_every_question_has_a_closed_answer(site, path):
    page = article(path)
    questions = [
        q
        for q in page.select("blockquote")
        if q.text.split(".")[0].strip() in ("Predict", "Your turn")
    ]
    answers = page.select("details.answer")
    assert questions and not page.select("details[open]")
    assert len(answers) >= len(questions)
    assert not page.select("details.answer :is(h2, h3)")


def test_a_link_to_a_folded_figure_opens_the_fold(new_page, site):
    page = new_page()
    page.goto(site + CHAPTER)
    figure = page.locator("details.answer figure").first
    expect(figure).to_be_hidden()
    page.goto(f"{site}{CHAPTER}#{figure.get_attribute('id')}")
    expect(figure).to_be_in_viewport()
    page.get_by_role("button", name="Unfold all").click()
    assert page.locator("details:is(.answer, .optional):not([open])").count() == 0


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_figure_has_the_page_s_paper_and_a_tap_enlarges_it(new_page, site, scheme):
    page = new_page(390, color_scheme=scheme, has_touch=True)
    page.goto(f"{site}chapters/01-echolocation.html")
    page.evaluate(TYPESET)
    picture = page.locator("a.enlarge img:visible").first
    picture.scroll_into_view_if_needed()
    picture.evaluate("image => image.decode()")
    corner = Image.open(io.BytesIO(picture.screenshot())).convert("RGB").getpixel((1, 1))
    assert f"rgb{corner}" == page.evaluate("getComputedStyle(document.body).backgroundColor")
    expect(page.locator("figcaption").first).to_be_visible()
    assert page.inner_text("figcaption").startswith("Figure 1.1. ")
    width = picture.bounding_box()["width"]
    picture.tap()
    assert page.locator("dialog.enlarged img").bounding_box()["width"] > 2 * width
    page.get_by_role("button", name="Close").last.tap()
    expect(page.locator("dialog.enlarged")).to_have_count(0)


def test_a_term_leads_to_the_glossary_and_on_to_where_it_is_taught(new_page, site):
    page = new_page()
    page.goto(f"{site}chapters/11-repairing.html")
    page.locator("article a[href$='#glossary-differential-evolution']").click()
    page.locator("#differential-evolution a").last.click()
    expect(page.locator("#taught-differential-evolution")).to_be_in_viewport()
    expect(page.locator("#taught-differential-evolution strong").first).to_be_visible()


@pytest.mark.parametrize(
    ("query", "chapter"),
    [
        ("p-value", "06"),
        ("loudness", "02"),
        ("CMA-ES", "10"),
        ("Friedman", "07"),
        ("constraint", "12"),
    ],
)
def test_a_search_finds_the_chapter_first_and_shows_no_latex(new_page, site, query, chapter):
    page = new_page()
    page.goto(f"{site}search.html?q={query}")
    expect(page.locator("p.search-summary")).to_contain_text("Search finished")
    assert f"chapters/{chapter}-" in page.locator("ul.search a").first.get_attribute("href")
    expect(page.locator("ul.search p.context").first).to_be_visible()
    page.wait_for_load_state("networkidle")
    assert "\\" not in page.inner_text("ul.search")
