"""Turn the master notebooks into student folders and autograders.

python -m coursework.build [--seed N] [--private DIR] [NAME ...]
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import nbformat
from hatchling.builders.wheel import WheelBuilder

from coursework import handout
from coursework.autograder import finish
from coursework.private import DEFAULT, NAMES, require, term
from coursework.records import Refusal, write_whole

HERE = Path(__file__).resolve().parent
OUTPUT = HERE.parent / "_build" / "coursework"
NEEDS = ["numpy", "scipy", "matplotlib"]


def build(name: str, seed: int, output: Path = OUTPUT, private: Path = DEFAULT) -> None:
    """Replace the assignment's `student`, `autograder` and handout zip. Grades are left alone."""
    require(private, [name])
    with tempfile.TemporaryDirectory() as temporary:
        stage = Path(temporary)
        (wheel,) = (
            Path(path).name
            for path in WheelBuilder(str(HERE.parent)).build(
                directory=temporary, versions=["standard"]
            )
        )
        numbers = term(private / "marking", name, seed)
        (stage / "term.json").write_text(json.dumps(numbers), encoding="utf-8")
        shutil.copytree(
            private / "marking", stage / "marking", ignore=shutil.ignore_patterns("__pycache__")
        )

        source = private / "assignments" / f"{name}.ipynb"
        try:
            master = nbformat.read(source, as_version=4)
        except (ValueError, nbformat.ValidationError):
            raise Refusal(f"{source} is not a notebook.") from None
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
        handout.complete(student, autograder / f"{name}.ipynb", name, seed)
        next(autograder.glob("*.zip")).rename(autograder / "autograder.zip")
        finish(autograder / "autograder.zip", name)
        for folder in student, autograder:
            shutil.rmtree(output / name / folder.name, ignore_errors=True)
            shutil.copytree(folder, output / name / folder.name)
        archive = handout.zipped(student, "**/*", under=f"{name}/")
        write_whole(output / name / f"{name}-handout.zip", archive)


def otter_settings(wheel: str) -> str:
    settings = {
        "files": ["term.json", wheel],
        "autograder_files": ["marking"],
        "requirements": [*NEEDS, f"/autograder/source/files/{wheel}"],  # its place on Gradescope
        "python_version": "3.11",
        "tests": {"files": True, "ok_format": False},
        "init_cell": False,  # `handout` adds its own, and its own export cell
        "export_cell": False,
        "generate": {"pdf": False},
    }
    return "\n".join(f"{key}: {json.dumps(value)}" for key, value in settings.items())


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the assignments.")
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(NAMES)}; all by default")
    parser.add_argument("--seed", type=int, default=1, help="another seed gives other numbers")
    parser.add_argument(
        "--private", type=Path, default=DEFAULT, help="holds assignments/ and marking/"
    )
    options = parser.parse_args()
    if options.seed < 0 or set(options.names) - set(NAMES):
        parser.error(f"The seed must be 0 or more, and the assignments are {', '.join(NAMES)}.")
    names, private = options.names or NAMES, options.private.expanduser()
    try:
        require(private, names)
        for name in names:
            build(name, options.seed, private=private)
            print(f"Built {OUTPUT / name} with course seed {options.seed}.")
            print(f"Hand out {name}-handout.zip, which is in it.")
    except Refusal as refusal:
        sys.exit(str(refusal))


if __name__ == "__main__":
    main()
