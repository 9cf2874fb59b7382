"""Settings for every test, the doctests and nbval's notebooks included."""

import os
from pathlib import Path

import matplotlib
import nbformat
import pytest

os.environ["BATLIB_PROGRESS"] = "0"  # whether a bar appears depends on the machine's speed
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the cores are already shared out among the tests
matplotlib.use("Agg")


def pytest_addoption(parser):
    parser.addoption("--keep-outputs", type=Path, help="a folder for the notebooks that nbval ran")


def pytest_collectstart(collector):
    """nbval compares each output's text. The HTML repeats that text, or holds a picture."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)


@pytest.hookimpl(tryfirst=True)  # before xdist reads the groups
def pytest_collection_modifyitems(items):
    """A file's tests share a kernel or set-up, so they go to one worker unless they name a group.

    The site's tests are slow and share only a browser, so they are dealt out one by one.
    """
    for item in items:
        if item.path.parent.name != "site" and not item.get_closest_marker("xdist_group"):
            item.add_marker(pytest.mark.xdist_group(item.path.stem))


def pytest_runtest_teardown(item, nextitem):
    """Put each cell's new outputs in its notebook, and write that after its last cell."""
    folder = item.config.getoption("keep_outputs")
    if folder and item.path.suffix == ".ipynb":
        item.cell.outputs = item.test_outputs or []
        if nextitem is None or nextitem.parent is not item.parent:
            folder.mkdir(parents=True, exist_ok=True)
            nbformat.write(nbformat.from_dict(item.parent.nb), folder / item.path.name)
