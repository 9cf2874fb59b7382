"""What the README and the chapters say of the full benchmark agrees with its recorded tables."""

import re

import numpy as np

from support import ROOT

COMBINED, CMA, REPAIRED = '`"combined"`', "CMA-ES", '`"repaired"`'


def recorded(title, errors=False):
    """Each optimiser's scores, or their errors, in 2, 5, 10, 20 and 40 variables, as far as run."""
    page = (ROOT / "docs" / "benchmarks.md").read_text(encoding="utf-8")
    (table,) = re.findall(rf"^\| {title} \| D = .*?\n\n", page, re.MULTILINE | re.DOTALL)
    number = r"± ([\d.]+)" if errors else r"([\d.]+) ±"
    return {
        row.split(" | ")[0][2:]: np.array(re.findall(number, row), dtype=float)
        for row in table.splitlines()[2:-1]
    }


def test_the_ranking_in_chapter_11():
    scores = recorded("All 24 functions")
    assert all(scores[REPAIRED][:4] > scores["SciPy"])
    assert (scores[REPAIRED] > scores[CMA])[:4].tolist() == [True, True, True, False]


def test_the_sealed_instances_in_chapter_13():
    scores, separable, others = map(
        recorded, ["All 24 functions", "The 5 separable", "The other 19"]
    )
    assert all(scores[COMBINED] > scores[CMA])
    assert scores[COMBINED][3] > scores[REPAIRED][3] + 0.2
    assert all(separable[COMBINED] - separable[CMA] > others[COMBINED] - others[CMA])
    assert separable[REPAIRED][1] > separable[COMBINED][1]


def test_the_mixtures_in_chapter_13():
    scores, errors = recorded("Affine mixtures"), recorded("Affine mixtures", errors=True)
    lead = scores["the lead"]
    np.testing.assert_allclose(lead, scores[COMBINED] - scores[CMA], atol=0.0011)
    assert all(lead > 0) and all(lead < 0.03)
    assert (lead > 2 * errors["the lead"]).tolist() == [True, True, False, True]


def test_the_unseen_suite_in_chapters_12_and_13():
    scores, errors = recorded("CEC 2013"), recorded("CEC 2013", errors=True)
    assert all(scores[COMBINED] > scores[CMA])
    gaps = abs(scores[COMBINED] - scores[REPAIRED])
    assert all(gaps[:2] < np.hypot(errors[COMBINED], errors[REPAIRED])[:2])


def test_the_figures_in_the_readme():
    scores, (bat,) = recorded("All 24 functions"), recorded("Optimiser")['`"bat"`']
    ours, cma, cec = scores[COMBINED], scores[CMA], recorded("CEC 2013")
    quoted = re.findall(r"(\d+)%", (ROOT / "README.md").read_text(encoding="utf-8"))
    stated = 100 * np.array([ours[1], cma[1], bat, ours[3], cma[3], cec[COMBINED][3], cec[CMA][3]])
    np.testing.assert_allclose(np.array(quoted, dtype=float), stated, atol=0.51)
