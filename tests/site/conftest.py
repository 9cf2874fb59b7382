"""The built site, served on loopback under a sub-path, and opened in a real Chromium."""

import os

import pytest

import run_in_browser
from support import SITE


def unavailable(reason):
    """A contributor may lack a browser or a build; continuous integration may not."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def browser():
    if not run_in_browser.find_chromium():
        unavailable("No Chromium on PATH.")
    from playwright.sync_api import expect

    expect.set_options(timeout=30_000)  # as long as an action waits: speed is not under test
    with run_in_browser.chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def site():
    if not (SITE / "index.html").exists():
        unavailable("The site is not built: run make book.")
    with run_in_browser.served() as address:
        yield address


@pytest.fixture
def pyodide(site):
    if not run_in_browser.has_own_pyodide():
        pytest.skip("Other hosts are blocked, and the site was built without PYODIDE=DIR.")


@pytest.fixture
def new_page(browser):
    """Opens pages. A request to another host, a 404 or a script error then fails the test."""
    contexts, faults = [], []

    def refuse(route):
        faults.append(f"request to {route.request.url}")
        route.abort()

    def new_page(width=1280, *, strict=True, **options):
        contexts.append(browser.new_context(viewport={"width": width, "height": 850}, **options))
        page = contexts[-1].new_page()
        page.route(lambda url: not url.startswith("http://127.0.0.1:"), refuse)
        if strict:
            page.on("pageerror", lambda error: faults.append(str(error)))
            page.on("response", lambda r: r.status >= 400 and faults.append(f"{r.status} {r.url}"))
        return page

    yield new_page
    for context in contexts:
        context.close()
    assert not faults
