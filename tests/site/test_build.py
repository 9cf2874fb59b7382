"""The ways to build the site, on a book of one page; and the buttons for other services."""

import os
import subprocess
import sys

import nbformat
import pytest
import yaml
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from support import ROOT, SITE

EXPLORER = "import batlib\nbatlib.explorers.Explorer(batlib.functions.bowl, max_evals=50)"


def write_page(folder, code, output):
    cell = new_code_cell(code, outputs=[new_output("stream", text=output)])
    notebook = new_notebook(cells=[new_markdown_cell("# A page"), cell])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    notebook.metadata.language_info = {"name": "python"}
    folder.mkdir()
    nbformat.write(notebook, folder / "page.ipynb")


def tiny_book(folder, repository="", code="1 / 0", outputs="chapters"):
    """With no `outputs` the page is run, as by `make book`."""
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    config["sphinx"]["config"]["book_repository"] = repository
    config["sphinx"]["local_extensions"] = dict.fromkeys(["book", "elsewhere"], str(ROOT / "_ext"))
    write_page(folder / "chapters", code, "what was stored")
    (folder / "_config.yml").write_text(yaml.safe_dump(config))
    (folder / "_toc.yml").write_text("format: jb-book\nroot: chapters/page\n")
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
    return subprocess.run(
        [*command, "build", ".", "--warningiserror"],
        cwd=folder,
        env=os.environ | {"BOOK_OUTPUTS": outputs},
        capture_output=True,
        text=True,
    )


def built_page(folder):
    return (folder / "_build/html/chapters/page.html").read_text(encoding="utf-8")


def test_a_full_build_runs_the_page_and_keeps_no_dead_widget(tmp_path):
    assert tiny_book(tmp_path, code=f"print(1234 + 4321)\n{EXPLORER}", outputs="").returncode == 0
    page = built_page(tmp_path)
    assert "5555" in page and "_images/" in page
    assert "what was stored" not in page and "jupyter.widget" not in page


def test_a_full_build_stops_at_a_cell_that_fails(tmp_path):
    outcome = tiny_book(tmp_path, outputs="")
    assert outcome.returncode and "ZeroDivisionError" in outcome.stdout + outcome.stderr


def test_a_build_from_ready_outputs_shows_them_and_runs_nothing(tmp_path):
    write_page(tmp_path / "ready", "1 / 0", "what nbval made")
    assert tiny_book(tmp_path, outputs="ready").returncode == 0
    assert "what nbval made" in built_page(tmp_path)


def test_one_setting_turns_on_binder_and_colab(tmp_path):
    assert tiny_book(tmp_path, "https://github.com/owner/book.git").returncode == 0
    site = tmp_path / "_build" / "html"
    page = built_page(tmp_path)
    assert "mybinder.org/v2/gh/owner/book/main?urlpath=lab/tree/chapters/page.ipynb" in page
    assert "colab.research.google.com/github/owner/book/blob/gh-pages/colab/page.ipynb" in page
    first = nbformat.read(site / "colab" / "page.ipynb", 4).cells[0].source
    assert first.startswith("%pip install") and "git+https://github.com/owner/book@main" in first


def test_a_mistyped_address_stops_the_build(tmp_path):
    outcome = tiny_book(tmp_path, "owner/book")
    assert (
        outcome.returncode and "book_repository must look like" in outcome.stdout + outcome.stderr
    )


def test_without_the_setting_there_is_no_such_button(site):
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    if config["sphinx"]["config"]["book_repository"]:
        pytest.skip("This copy has a repository address.")
    page = (SITE / "chapters" / "00-welcome.html").read_text(encoding="utf-8")
    assert "mybinder" not in page and "colab.research" not in page
