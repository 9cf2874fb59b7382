"""The 24 BBOB functions, a score on them, and two established rivals.

The extra `batlib[bbob]` installs the packages `ioh`, for the functions, and `cma`, for CMA-ES.
Where the compiled `ioh` is missing, as in a browser, the functions come from `cma` too. Those are
slower and differ in their last digits, so a seeded run may take another course.
"""

from batlib.bbob._rivals import cma_es, differential_evolution
from batlib.bbob._suite import GROUPS, TARGETS, Problem, Trial, trial

__all__ = ["GROUPS", "TARGETS", "Problem", "Trial", "cma_es", "differential_evolution", "trial"]
