"""Keeps stored results loadable. A pickle names the module that its class was in when it was made.

If a class that users store moves again, add the module that it leaves to this table.
"""

import sys

from batlib._experiment import runs, table
from batlib._run import recording, result

_FORMER_HOMES = {
    "batlib._recording": recording,  # these four: release 0.1.0
    "batlib._result": result,
    "batlib._runs": runs,
    "batlib._table": table,
}


def answer_to_former_names() -> None:
    sys.modules.update(_FORMER_HOMES)
