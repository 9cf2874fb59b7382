"""Turn a class's submissions into marks, feedback, and the written answers to mark.

    python -m coursework.grade NAME PATH

This runs the students' code with your rights. See "For instructors" in the book.
"""

import argparse
import json
import sys
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from tqdm import tqdm

from coursework import archives, downloads, outcomes, questions, records, submissions, written
from coursework import marks as typed
from coursework.build import NAMES, OUTPUT
from coursework.choice import mismatch
from coursework.downloads import Submission
from coursework.questions import available
from coursework.records import Marks, Refusal
from coursework.reports import feedback, write
from coursework.runner import Limits, Stopped
from coursework.summary import summary

__all__ = ["Marks", "available", "feedback", "grade", "main", "mark", "write"]

#: A submission's marks, and its notebook as it was saved.
Marked = tuple[Marks, dict[str, Any]]
_ERRORS_SHOWN = 4
_REWRITTEN = "The written answers differ from those handed in before."


def mark(built: Path, limits: Limits, path: Path) -> Marks:
    """One student's file or folder. Nothing is added to the class."""
    files = list(archives.on_disk(path))
    name = files[0].name.removesuffix("/") if files else path.name
    return _mark(built, limits, Submission(Marks(name), files))[0]


def _mark(
    built: Path,
    limits: Limits,
    submission: Submission,
    stop: threading.Event | None = None,
    due: datetime | None = None,
) -> Marked:
    seed = json.loads((built / "autograder" / "term.json").read_text(encoding="utf-8"))["seed"]
    marks, saved = replace(submission.marks, seed=seed, notes=[]), {}
    try:
        found = submissions.pick(submission.files, built.name)
        saved, marks.notes = found.saved, list(found.notes)
        marks.file = found.source.partition("/")[0]
        marks.written = submissions.written_answers(found.notebook)
        if due and found.file.attempt:
            marks.late = found.file.attempt > f"{due:%Y-%m-%d-%H-%M-%S}"
        marks.notes += mismatch(found.notebook, built.name, seed)
        outcome = outcomes.outcome(built, found.notebook, limits, stop)
        marks.questions = outcome["questions"]
        marks.notes += _notes_on(outcome)
    except (submissions.Unreadable, Stopped) as error:
        marks.notes.insert(0, f"Not marked. {error}")
    except Exception as error:  # whatever is in one file, the rest of the class gets its marks
        marks.notes.insert(0, f"Not marked. The grader failed on it: {error!r}")
    marks.notes += filter(None, ["It was handed in late." * marks.late, marks.doubt])
    return marks, saved


def _notes_on(outcome: dict[str, Any]) -> list[str]:
    errors = list(dict.fromkeys(outcome["errors"]))
    notes = errors[:_ERRORS_SHOWN]
    if len(errors) > _ERRORS_SHOWN:
        notes.append(f"Other errors: {len(errors) - _ERRORS_SHOWN}.")
    return notes


def _mark_all(
    built: Path, limits: Limits, batch: list[Submission], jobs: int, due: datetime | None
) -> list[Marked]:
    stop = threading.Event()
    with ThreadPoolExecutor(jobs) as pool:
        try:
            work = [pool.submit(_mark, built, limits, each, stop, due) for each in batch]
            for done in tqdm(as_completed(work), "Marking", len(work), unit="student"):
                marks, _ = done.result()
                if not marks.questions:
                    tqdm.write(_printable(f"{marks.file!r}: {marks.notes[0]}"))
        except BaseException:
            stop.set()
            pool.shutdown(cancel_futures=True)
            raise
    return [each.result() for each in work]


def _enrol(built: Path, batch: list[Marked], *, alone: bool, afresh: bool) -> list[str]:
    """Make the batch the class, or add it: one file adds, as does more from the same site."""
    earlier, messages = {marks.key: marks for marks in records.load(built)}, []
    site = {marks.site for marks, _ in batch} & {"canvas", "moodle", "blackboard"}
    adds = not afresh and (alone or bool(site & {marks.site for marks in earlier.values()}))
    asked = questions.written(built)
    for marks, saved in batch:
        if old := earlier.pop(marks.key, None):
            before = records.notebook_of(built, old)
            if written.answers(before, asked) != written.answers(saved, asked):
                marks.notes.append(_REWRITTEN)
                messages.append(f"{marks.file!r} has new written answers: check its marks.")
            elif _REWRITTEN in old.notes:
                marks.notes.append(_REWRITTEN)
        records.save(built, marks, saved)
    gone = [old for old in earlier.values() if not adds or old.seed != batch[0][0].seed]
    for old in gone:
        records.forget(built, old)
    if gone:
        messages.append(f"Left out {len(gone)} that were graded before. Typed marks are kept.")
    if len(earlier) > len(gone):
        kept = len(earlier) - len(gone)
        messages.append(f"Kept {kept} that were graded before. To leave them out, use --afresh.")
    return messages


def grade(
    built: Path,
    folder: Path,
    limits: Limits,
    jobs: int = 2,
    *,
    afresh: bool = False,
    due: datetime | None = None,
) -> None:
    """`folder` may also be a course site's zip, or one more student's file."""
    batch, alone = downloads.find(folder)
    if not batch:
        raise Refusal(f"There are no submissions in {folder}.")
    if afresh:
        outcomes.forget(built)
    marked = _mark_all(built, limits, batch, jobs, due)
    for stale in "upload.csv", "feedback.zip":  # they were made from the earlier marks
        (built / stale).unlink(missing_ok=True)
    messages = _enrol(built, marked, alone=alone, afresh=afresh)
    everyone = records.load(built)
    write(everyone, built)
    written.write_pages(built, everyone)
    messages += typed.update(built, everyone)
    report = summary(everyone, available(built))
    (built / "summary.txt").write_text(report, encoding="utf-8-sig", errors="replace")
    print(_printable("\n".join([report, *messages])))


def _printable(text: str) -> str:
    """Students' text must not drive the terminal, nor fail in its encoding."""
    text = "".join(c if c.isprintable() or c == "\n" else "?" for c in text)
    encoding = sys.stdout.encoding or "ascii"
    return text.encode(encoding, "replace").decode(encoding)


def main() -> None:
    parser = argparse.ArgumentParser(description="Grade a class's submissions.")
    parser.add_argument("assignment", choices=NAMES)
    parser.add_argument("submissions", help="a course site's zip, a folder, or one more file")
    parser.add_argument("--cell-seconds", type=int, default=Limits.cell_seconds)
    parser.add_argument("--seconds", type=int, default=Limits.seconds)
    parser.add_argument("--megabytes", type=int, default=Limits.megabytes)
    parser.add_argument("--jobs", type=int, default=2, help="submissions to run at once")
    parser.add_argument("--afresh", action="store_true", help="forget earlier automatic marks")
    parser.add_argument(
        "--due",
        type=datetime.fromisoformat,
        metavar="2027-01-31T17:00",
        help="flag the attempts in a Blackboard download that came after this",
    )
    options = parser.parse_args()
    built, path = OUTPUT / options.assignment, Path(options.submissions).expanduser()
    if min(options.cell_seconds, options.seconds, options.megabytes, options.jobs) < 1:
        parser.error("The limits and --jobs must be at least 1.")
    if not (built / "autograder" / "autograder.zip").exists():
        parser.error(
            "The assignment is not built. Run make coursework, with the term's COURSE_SEED."
        )
    if not (options.submissions and path.exists()):
        parser.error(f"{options.submissions!r} is not a folder or a file. Set SUBMISSIONS.")
    limits = Limits(options.cell_seconds, options.seconds, options.megabytes)
    try:
        grade(built, path, limits, options.jobs, afresh=options.afresh, due=options.due)
    except Refusal as error:
        sys.exit(_printable(str(error)))
    except KeyboardInterrupt:
        print("Stopped. To carry on, give the same command, without --afresh.", file=sys.stderr)
        sys.exit(130)
    print(f"Wrote {built / 'grades.csv'}. Next, mark written/*.html in marks.csv, beside it.")


if __name__ == "__main__":
    main()
