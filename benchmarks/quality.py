"""Scores on BBOB: 24 functions, instances 6 to 15, 2000 evaluations per variable.

    python benchmarks/quality.py [NAME ...]

It takes half an hour; name optimisers to run only those. Finished trials are kept in
_build/bench, so a stopped run goes on where it left off, unless the code has changed since.
"""

import hashlib
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.metadata import version
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np

import batlib
from batlib import bbob
from peer import niapy

KEPT = Path(__file__).resolve().parents[1] / "_build" / "bench"
INSTANCES, DIMS = range(6, 16), (2, 5, 10, 20)
SCIPY = "SciPy differential evolution"


OPTIMISERS: dict[str, Any] = {name: name for name in batlib.METHODS} | {
    "NiaPy bat": partial(niapy, "BatAlgorithm"),
    "NiaPy hybrid": partial(niapy, "HybridBatAlgorithm"),
    SCIPY: bbob.differential_evolution,
    "CMA-ES": bbob.cma_es,
}
IN_EVERY_DIMENSION = "repaired", SCIPY, "CMA-ES"  # the others: only 5


def fingerprint() -> str:
    """A short text that changes with any code that a score depends on."""
    package = Path(batlib.__file__).parent
    parts = [package / name for name in (".", "_run", "_experiment", "methods", "chaos", "bbob")]
    files = [Path(__file__), Path(__file__).with_name("peer.py")]
    files += sorted(path for part in parts for path in part.glob("*.py"))
    versions = " ".join(map(version, ["numpy", "scipy", "niapy", "cma", "ioh"]))
    return hashlib.sha256(b"".join(map(Path.read_bytes, files)) + versions.encode()).hexdigest()[:8]


def score(folder: Path, name: str, dim: int, instance: int) -> float:
    """The mean over the 24 functions."""
    path = folder / f"{name} {dim} {instance}.txt"
    if not path.exists():
        path.write_text(str(bbob.trial(OPTIMISERS[name], dim, instances=[instance]).score))
    return float(path.read_text())


def with_error(scores: Any) -> str:
    """The mean, and its standard error over the instances."""
    return f"{scores.mean():.3f} ± {scores.std(ddof=1) / len(scores) ** 0.5:.3f}"


def main(names: list[str]) -> None:
    if unknown := set(names) - set(OPTIMISERS):
        sys.exit(f"Unknown: {', '.join(unknown)}. The optimisers are {', '.join(OPTIMISERS)}.")
    folder = KEPT / fingerprint()
    folder.mkdir(parents=True, exist_ok=True)
    cells = [(n, d) for d in DIMS for n in names if d == 5 or n in IN_EVERY_DIMENSION]
    jobs = [(*cell, instance) for cell in cells for instance in INSTANCES]
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        scores = list(pool.map(partial(score, folder), *zip(*jobs, strict=True)))
    texts = dict(zip(cells, map(with_error, np.reshape(scores, (len(cells), -1))), strict=True))
    rows = ({"optimiser": n} | {f"D = {d}": texts.get((n, d), "") for d in DIMS} for n in names)
    print(batlib.Table(rows))


if __name__ == "__main__":
    main(sys.argv[1:] or list(OPTIMISERS))
