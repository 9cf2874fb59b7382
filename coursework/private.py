"""The private folder: `assignments/` and `marking/`, which may be anywhere."""

import importlib.util
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from coursework.records import Refusal

DEFAULT = Path(__file__).resolve().parent
NAMES = ("equations", "build", "reproduce", "design")


def require(folder: Path, names: Iterable[str]) -> None:
    """Refuse a folder that lacks any file of these assignments."""
    advice = "Give the folder that holds assignments/ and marking/, with PRIVATE=DIR or --private."
    if not folder.is_dir():
        raise Refusal(f"There is no folder {folder}. {advice}")
    if not (folder / "assignments").is_dir() and not (folder / "marking").is_dir():
        raise Refusal(f"The solutions are private, and are not in {folder}. {advice}")
    needed = ["marking/__init__.py"]
    for name in names:
        needed += [f"assignments/{name}.ipynb", f"marking/{name}.py"]
    if missing := [each for each in needed if not (folder / each).is_file()]:
        raise Refusal(f"The private folder {folder} lacks {', '.join(missing)}.")


def term(marking: Path, name: str, seed: int) -> dict[str, Any]:
    """The students' numbers, from this `marking` folder and no other that has been imported."""
    package = "_private_marking"
    spec = importlib.util.spec_from_file_location(package, marking / "__init__.py")
    assert spec and spec.loader
    sys.modules[package] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(sys.modules[package])
        return {"seed": seed} | importlib.import_module(f"{package}.{name}").term(seed)
    finally:
        for module in [each for each in sys.modules if each.partition(".")[0] == package]:
            del sys.modules[module]
