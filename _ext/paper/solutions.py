"""Moving the solutions to the back of the book, with page references both ways."""

import re

from docutils import nodes
from sphinx import addnodes


def _folds(root: nodes.Element) -> list[nodes.container]:
    return [node for node in root.findall(nodes.container) if node.get("fold") == "solution"]


def gather_code(tree: nodes.document) -> None:
    """The folded cells that follow a solution are its code, unless they are a list of checks."""
    for fold in _folds(tree):
        parent = fold.parent
        for cell in parent[parent.index(fold) + 1 :]:
            if cell.get("hide_mode") != "all" or cell.astext().startswith("# Checks"):
                break
            parent.remove(cell)
            del cell["hide_mode"]
            listing = cell.next_node(nodes.literal_block)
            listing[:] = [nodes.Text(re.sub(r"\A# Code for .*\n+", "", listing.astext()))]
            fold += cell


def move_to_back(pages: list[addnodes.start_of_file]) -> list[nodes.Element]:
    """Leave a pointer in each solution's place, and return the chapter of solutions, if any."""
    back = nodes.section("", nodes.title(text="Solutions"))
    for page in pages:
        chapter = page[0]
        title = f"Chapter {chapter.get('number')}: " * ("number" in chapter) + chapter[0].astext()
        section = nodes.section("", nodes.title(text=title), command="unlisted")
        for k, fold in enumerate(_folds(chapter), 1):
            fold["key"] = key = f"{page['docname']}:{k}"
            pointer = nodes.container(fold="pointer", key=key)
            _mark_question(fold, pointer)
            fold.parent[fold.parent.index(fold)] = pointer
            section += fold
        if len(section) > 1:  # links within a solution are relative to its own page
            back += addnodes.start_of_file("", section, docname=page["docname"])
    return [back] if len(back) > 1 else []


def _mark_question(fold: nodes.container, pointer: nodes.container) -> None:
    """A question is found by its heading, or by the pointer if it has none of its own."""
    place = fold.parent
    heading = place[0].astext() if isinstance(place, nodes.section) else ""
    exercise = re.fullmatch(r"(?:Exercise|Step) [\w.]+(: .*)?", heading)
    if exercise and "question" not in place:
        place["question"] = fold["key"]
        fold["summary"] += exercise[1] or ""
    else:
        pointer["question"] = fold["key"]
