"""Adding advice to someone else's exception, which stays the same object."""

import sys

_NOTES_ARE_SHOWN = sys.version_info >= (3, 11)


def explain(error: BaseException, note: str) -> None:
    """Add a note, once, to what the traceback of `error` shows."""
    notes = vars(error).setdefault("__notes__", [])  # as `add_note` does, which 3.10 lacks
    if note in notes:
        return
    notes.append(note)
    if _NOTES_ARE_SHOWN:
        return
    if type(error).__str__ is BaseException.__str__ and [*map(type, error.args)] == [str]:
        object.__setattr__(error, "args", (f"{error.args[0]}\n{note}",))
    else:  # its arguments are data, such as a missing key, and a handler may need them
        print(note, file=sys.stderr)
