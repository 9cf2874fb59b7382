"""The browser's Python: where Pyodide comes from, and the packages that we add to it."""

import hashlib
import io
import json
import os
import shutil
import zipfile
from importlib import metadata
from pathlib import Path
from typing import Any

from sphinx.errors import ConfigError

VERSION = "0.27.7"
USUAL_ADDRESS = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
LOCK = "pyodide-lock.json"
CORE = [LOCK, "pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip"]

#: Pyodide's own packages, and pure-Python ones from this environment with what each needs.
THEIRS = ["micropip", "ssl", "sqlite3", "jedi", "ipython", "numpy", "matplotlib", "scipy"]
OURS = {
    "batlib": ["numpy"],
    "cloudpickle": [],
    "cma": ["numpy"],
    "comm": [],
    "ipywidgets": ["comm", "ipython"],
    "tqdm": [],
}

#: Megabytes of a first visit, before any compression by the host. The tests measure both.
NOTEBOOK_MB, CHECK_MB = 65, 17


def own_pyodide() -> list[Path]:
    """The files to serve from the folder that `PYODIDE` names, or none if it is not set."""
    if not (name := os.environ.get("PYODIDE")):
        return []
    folder = Path(name).expanduser().resolve()
    advice = f"PYODIDE must name the folder of Pyodide {VERSION} that holds {LOCK}"
    try:
        lock = json.loads((folder / LOCK).read_text(encoding="utf-8"))
        version, packages = lock["info"]["version"], lock["packages"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise ConfigError(f"{advice}, but {folder / LOCK} cannot be read: {error}") from None
    if version != VERSION:
        raise ConfigError(f"{advice}, but {folder} holds Pyodide {version}.")
    needed = list(THEIRS)
    for package in needed:  # the list grows as we go
        needed += [each for each in map(_key, packages[package]["depends"]) if each not in needed]
    files = [*CORE, *(packages[package]["file_name"] for package in needed)]
    if missing := [file for file in files if not (folder / file).is_file()]:
        raise ConfigError(f"{advice} and its packages, but {folder} lacks {', '.join(missing)}.")
    offered = [folder / package["file_name"] for package in packages.values()]
    return [folder / file for file in CORE] + [path for path in offered if path.is_file()]


def _key(name: str) -> str:
    return name.lower().replace("_", "-")


def write(folder: Path, batlib_wheel: Path) -> None:
    """Put the packages in `folder`, with the `packages.json` that web/runtime.js reads."""
    if own := own_pyodide():
        (folder / "pyodide").mkdir()
        for path in own:
            shutil.copyfile(path, folder / "pyodide" / path.name)
    (folder / "wheels").mkdir()
    entries: dict[str, Any] = {}
    for name, needs in OURS.items():
        wheel = batlib_wheel.read_bytes() if name == "batlib" else _repacked(name)
        digest = hashlib.sha256(wheel).hexdigest()
        # Named by its content, so that no browser's cache can hold another edition's.
        file = f"wheels/{name}-{metadata.version(name)}-0{digest[:10]}-py3-none-any.whl"
        (folder / file).write_bytes(wheel)
        entries[name] = {
            "name": name,
            "version": metadata.version(name),
            "file_name": file,
            "sha256": digest,
            "imports": [name],
            "depends": needs,
            "install_dir": "site",
            "package_type": "package",
        }
    listing = {"pyodide": "pyodide/" if own else USUAL_ADDRESS, "packages": entries}
    (folder / "packages.json").write_text(json.dumps(listing, indent=1), encoding="utf-8")


def _repacked(name: str) -> bytes:
    """A wheel of the installed package, so that the build needs no network."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as wheel:
        for file in sorted(metadata.files(name) or []):
            if ".." not in file.parts and file.suffix != ".pyc":
                entry = zipfile.ZipInfo(file.as_posix())  # undated, so the same in every build
                wheel.writestr(entry, file.read_binary(), zipfile.ZIP_DEFLATED)
    return content.getvalue()
