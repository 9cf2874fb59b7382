"""Run an answer that was typed on a chapter's page, as its notebook would run the cell."""

import ast
import contextlib
import io
import json
import traceback
from typing import Any

from batlib.exercises._marking import Verdict

FILE = "your answer"
LONGEST = 4000  # characters of printing that are kept


class Printed(io.StringIO):
    """It forgets the rest, so that a loop that prints for ever cannot fill the memory."""

    def write(self, text: str) -> int:
        room = LONGEST - self.tell()
        if room >= 0:
            super().write(text if len(text) <= room else f"{text[:room]}\n[and more]")
        return len(text)


def names_used(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}


def names_made(statement: ast.stmt) -> set[str]:
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return {(name.asname or name.name).split(".")[0] for name in statement.names}
    if isinstance(statement, ast.FunctionDef):
        return {statement.name}
    if isinstance(statement, ast.Assign):
        return set().union(*map(names_used, statement.targets))
    return set()


def needed(setup: str, answer: ast.Module) -> ast.Module:
    """The parts of the chapter's first cell that the answer uses. The rest can be a long wait."""
    wanted, kept = names_used(answer), list[ast.stmt]()
    for statement in reversed(ast.parse(setup).body):
        if names_made(statement) & wanted:
            if isinstance(statement, ast.ImportFrom):
                statement.names = [n for n in statement.names if (n.asname or n.name) in wanted]
            kept.insert(0, statement)
            wanted |= names_used(statement)
    return ast.Module(kept, [])


def explained(error: BaseException, code: str) -> str:
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == FILE]
    number, text = frames[-1].lineno if frames else None, str(error)
    if isinstance(error, SyntaxError) and error.filename == FILE:
        number, text = error.lineno, error.msg
    lines = dict(enumerate(code.split("\n"), 1))
    place = f"Line {number}: {lines[number].strip()}\n" if number in lines else ""
    if isinstance(error, NameError):
        text += ". This box knows the chapter's first cell; the notebook knows the later ones too."
    return f"{place}{type(error).__name__}: {text}"


def run(code: str, setup: str) -> dict[str, Any]:
    """What was printed, and the last check's verdict or the error; `missing` names a module."""
    printed, verdicts = Printed(), list[Verdict]()
    names: dict[str, Any] = {"__name__": "__main__"}
    outcome: dict[str, Any] = {"right": False}
    try:
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
            answer = ast.parse(code, FILE)
            exec(compile(needed(setup, answer), "the first cell", "exec"), names)
            for statement in answer.body:
                if not isinstance(statement, ast.Expr):
                    exec(compile(ast.Module([statement], []), FILE, "exec"), names)
                    continue
                value = eval(compile(ast.Expression(statement.value), FILE, "eval"), names)
                if isinstance(value, Verdict):
                    verdicts.append(value)
                elif value is not None and statement is answer.body[-1]:
                    print(repr(value))
    except BaseException as error:  # exit() included
        outcome["message"] = explained(error, code)
        if isinstance(error, ModuleNotFoundError) and error.name:
            outcome["missing"] = error.name.split(".")[0]
    else:
        outcome["message"] = "Nothing was marked. Keep the line that calls check."
        if verdicts:
            outcome = {"right": verdicts[-1].right, "message": verdicts[-1].feedback}
    return outcome | {"printed": printed.getvalue()}


def run_as_json(code: str, setup: str) -> str:
    return json.dumps(run(code, setup))
