"""The downloads."""

import subprocess
import venv
import zipfile

from support import NOTEBOOKS, SITE


def download(page, text):
    page.get_by_role("button", name="Download this page").click()
    with page.expect_download() as event:
        page.locator(".dropdown-download-buttons a", has_text=text).click()
    return event.value.path()


def test_a_page_offers_its_notebook(site):
    for path in NOTEBOOKS:
        link = f"_sources/chapters/{path.name}"
        assert link in (SITE / "chapters" / f"{path.stem}.html").read_text(encoding="utf-8")
        assert (SITE / link).read_bytes() == path.read_bytes()


def test_the_bundle_runs_in_an_empty_environment(new_page, site, tmp_path):
    page = new_page()
    page.goto(f"{site}chapters/references.html")
    zipfile.ZipFile(download(page, "All chapters")).extractall(tmp_path)
    (folder,) = tmp_path.iterdir()
    assert [p.name for p in sorted(folder.glob("chapters/*.ipynb"))] == [p.name for p in NOTEBOOKS]
    venv.create(tmp_path / "empty", with_pip=True)
    tools = tmp_path / "empty" / "bin"
    subprocess.run(
        [tools / "pip", "install", "-q", "--no-compile", "-r", "requirements.txt"],
        cwd=folder,
        check=True,
    )
    chapters = [NOTEBOOKS[k].name for k in (0, 3, 4)]
    subprocess.run([tools / "jupyter-execute", *chapters], cwd=folder / "chapters", check=True)
