"""batlib works away from this folder."""

import os
import shutil
import subprocess
import sys

import pytest

from support import ROOT

USE = """
import sys, batlib
assert batlib.__file__.startswith(sys.argv[1]), batlib.__file__
assert batlib.minimize(batlib.functions.bowl, [(-5, 5)] * 2, seed=0).fun < 1e-20
assert not {"matplotlib", "scipy", "ipywidgets", "IPython", "tqdm"} & set(sys.modules)
batlib.plots.landscape(batlib.functions.bowl)
assert batlib.exercises.check("blind-zone", 1.36)
"""


def run(*command, **options):
    outcome = subprocess.run(command, capture_output=True, text=True, **options)
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_it_installs_and_runs_outside_the_checkout(tmp_path, route):
    project, site = tmp_path / "project", tmp_path / "site packages"
    shutil.copytree(ROOT / "batlib", project / "batlib")
    for name in "pyproject.toml", "README.md", "LICENSE", ".gitignore":
        shutil.copy(ROOT / name, project)
    if route == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", cwd=project)
        (source,) = (project / "dist").glob("*-py3-none-any.whl")
    else:
        git = "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"
        for command in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "test"]:
            run(*git, *command, cwd=project)
        source = f"git+{project.as_uri()}"
    offline = "--no-deps", "--no-index", "--no-build-isolation"
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, source)
    environment = os.environ | {"PYTHONPATH": str(site), "MPLBACKEND": "Agg"}
    run(sys.executable, "-c", USE, site, cwd=tmp_path, env=environment)
