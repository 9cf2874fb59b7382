"""Finishing the archive that Otter makes, which `make grade` and Gradescope both run."""

import ast
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent

NEEDS = ("ipython", "nbformat", "psutil")

_START = '''\
"""Mark the submission that lies beside this file's folder."""

from pathlib import Path

from coursework.gradescope import main

main(Path(__file__).resolve().parents[1], {name!r})
'''


def _with_imports(path: Path, found: set[Path]) -> set[Path]:
    """Add a module to `found`, with every module of this package that it needs."""
    if path.exists() and path not in found:
        found.add(path)
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and f"{node.module}.".startswith("coursework."):
                module = HERE.parent.joinpath(*str(node.module).split("."))
                inside = ["__init__", *(alias.name for alias in node.names)]
                for each in module, *(module / name for name in inside):
                    _with_imports(each.with_suffix(".py"), found)
    return found


def finish(archive: Path, name: str) -> None:
    """Change the archive in place, so that it marks with the same code as `make grade`."""
    with zipfile.ZipFile(archive) as old:
        entries = {entry.filename: (entry, old.read(entry)) for entry in old.infolist()}
    needs = "".join(f"      - {need}\n" for need in NEEDS).encode()
    before, heading, after = entries["environment.yml"][1].partition(b"  - pip:\n")
    assert heading, "Otter's environment.yml has no list for pip."
    changes = {
        "run_otter.py": _START.format(name=name).encode(),
        "environment.yml": before + heading + needs + after,
    }
    code = _with_imports(HERE / "gradescope.py", _with_imports(HERE / "running/session.py", set()))
    for path in sorted(code):
        changes[path.relative_to(HERE.parent).as_posix()] = path.read_bytes()
    with zipfile.ZipFile(archive, "w") as new:
        for file, (entry, data) in entries.items():
            new.writestr(entry, changes.pop(file, data))
        for file, data in changes.items():
            new.writestr(zipfile.ZipInfo(file), data)
