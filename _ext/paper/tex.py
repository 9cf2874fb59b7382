"""Running LaTeX. As a script, which needs only Python, it checks that LaTeX is installed."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

NAME = "bat-algorithm"
PACKAGES = (
    "latexmk texlive-xetex texlive-latex-extra texlive-fonts-recommended"
    " fonts-texgyre fonts-texgyre-math"
)
PROGRAMS = ["latexmk", "xelatex", "kpsewhich"]
FILES = [
    "unicode-math.sty",
    "titlesec.sty",
    "pzdr.tfm",
    "texgyrepagella-regular.otf",
    "texgyrepagella-math.otf",
]
ADVICE = """\
The PDF needs LaTeX, and this computer lacks {missing}.
On Debian or Ubuntu:

    sudo apt-get install {packages}

Elsewhere, install the whole of TeX Live or MacTeX. `make book` needs none of this."""
FAULT = re.compile(
    r"^(?:Overfull \\[hv]box|Missing character|LaTeX Warning: "
    r"(?:Float too large|.* undefined|.* multiply defined)).*",
    re.MULTILINE,
)


def missing() -> list[str]:
    return [program for program in PROGRAMS if not shutil.which(program)] or [
        file
        for file in FILES
        if subprocess.run(["kpsewhich", file], capture_output=True).returncode
    ]


def require() -> None:
    if lacking := missing():
        sys.exit(ADVICE.format(missing=", ".join(lacking), packages=PACKAGES))


def faults(log: Path) -> list[str]:
    """What LaTeX carries on after, but a reader would see."""
    return FAULT.findall(log.read_text(encoding="utf-8", errors="replace"))


def typeset(folder: Path, pdf: Path) -> None:
    require()
    command = ["latexmk", "-norc", "-xelatex", "-interaction=nonstopmode", "-halt-on-error", NAME]
    unwrapped = os.environ | {"max_print_line": "1000"}
    run = subprocess.run(command, cwd=folder, env=unwrapped, capture_output=True)
    log = folder / f"{NAME}.log"
    if run.returncode:
        said = (run.stdout + run.stderr).decode(errors="replace")
        error = re.search(r"^!(?:.*\n){1,8}", said, re.MULTILINE)
        sys.exit(f"LaTeX stopped. Its log is {log}\n\n{error[0] if error else said[-2000:]}")
    if found := faults(log):
        print(f"Blemishes, from {log}:", *found, sep="\n  ", file=sys.stderr)
    pdf.parent.mkdir(parents=True, exist_ok=True)
    (folder / pdf.name).replace(pdf)
    print(f"The PDF is {pdf}")


if __name__ == "__main__":
    if sys.argv[1:] == ["--packages"]:
        print(PACKAGES)
    else:
        require()
