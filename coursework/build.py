"""Turn the master notebooks into student folders and autograders.

python -m coursework.build [--seed N] [NAME ...]
"""

import argparse
import importlib
import json
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import nbformat
from hatchling.builders.wheel import WheelBuilder

from coursework.autograder import finish

HERE = Path(__file__).resolve().parent
OUTPUT = HERE.parent / "_build" / "coursework"
NAMES = ("equations", "build", "reproduce", "design")
NEEDS = ["numpy", "scipy", "matplotlib"]

INSTRUCTIONS = """\
With Python 3.10 or later, in this folder:

    python -m pip install -r requirements.txt
    python -m jupyterlab {name}.ipynb

Keep the files together. When you have finished, restart the kernel, run every cell, save,
and hand in {name}.ipynb. You may rename it.
"""


def build(name: str, seed: int, output: Path = OUTPUT) -> None:
    """Replace the assignment's `student` and `autograder` folders. Grades are left alone."""
    with tempfile.TemporaryDirectory() as temporary:
        stage = Path(temporary)
        (wheel,) = (
            Path(path).name
            for path in WheelBuilder(str(HERE.parent)).build(
                directory=temporary, versions=["standard"]
            )
        )
        term = {"seed": seed} | importlib.import_module(f"coursework.marking.{name}").term(seed)
        (stage / "term.json").write_text(json.dumps(term), encoding="utf-8")
        shutil.copytree(
            HERE / "marking", stage / "marking", ignore=shutil.ignore_patterns("__pycache__")
        )

        master = nbformat.read(HERE / "assignments" / f"{name}.ipynb", as_version=4)
        master.metadata.course = {"assignment": name, "seed": seed}
        master.cells.insert(
            0, nbformat.v4.new_raw_cell(f"# ASSIGNMENT CONFIG\n{otter_settings(wheel)}")
        )
        nbformat.write(master, stage / f"{name}.ipynb")
        command = [
            sys.executable,
            "-m",
            "otter",
            "assign",
            "--no-run-tests",
            f"{name}.ipynb",
            "out",
        ]
        subprocess.run(command, cwd=stage, check=True)

        student, autograder = stage / "out" / "student", stage / "out" / "autograder"
        requirements = [f"./{wheel}", f"otter-grader=={version('otter-grader')}", "jupyterlab"]
        (student / "requirements.txt").write_text("\n".join(requirements) + "\n", encoding="utf-8")
        (student / "README.txt").write_text(INSTRUCTIONS.format(name=name), encoding="utf-8")
        next(autograder.glob("*.zip")).rename(autograder / "autograder.zip")
        finish(autograder / "autograder.zip", name)
        for folder in student, autograder:
            shutil.rmtree(output / name / folder.name, ignore_errors=True)
            shutil.copytree(folder, output / name / folder.name)


def otter_settings(wheel: str) -> str:
    settings = {
        "files": ["term.json", wheel],
        "autograder_files": ["marking"],
        "requirements": [*NEEDS, f"/autograder/source/files/{wheel}"],  # its place on Gradescope
        "python_version": "3.11",
        "tests": {"files": True, "ok_format": False},
        "export_cell": {"pdf": False, "run_tests": False},
        "generate": {"pdf": False},
    }
    return "\n".join(f"{key}: {json.dumps(value)}" for key, value in settings.items())


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the assignments.")
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(NAMES)}; all by default")
    parser.add_argument("--seed", type=int, default=1, help="another seed gives other numbers")
    options = parser.parse_args()
    if options.seed < 0 or set(options.names) - set(NAMES):
        parser.error(f"The seed must be 0 or more, and the assignments are {', '.join(NAMES)}.")
    for name in options.names or NAMES:
        build(name, options.seed)
        print(f"Built {OUTPUT / name} with course seed {options.seed}.")


if __name__ == "__main__":
    main()
