"""What the reader opens when ready: answers, solutions and optional parts.

In the document tree each is a container with the attributes `fold` and `summary`, or a section
with the attribute `optional`, which is its length in minutes. The PDF sets them in its own way.
"""

import re
from html import escape

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

OPENING = re.compile(r'<details class="(\w+)">\s*<summary>(.*?)</summary>\s*')


def gather(app: Sphinx, tree: nodes.document) -> None:
    for raw in list(tree.findall(nodes.raw)):
        if opening := OPENING.fullmatch(raw.astext()):
            _wrap_details(raw, opening[1], opening[2], app.env.docname)
    for node in list(tree.findall(nodes.container)):
        if "answer" in node.get("cell_metadata", {}).get("tags", []):
            fold = nodes.container(fold="answer", summary="Answer")
            node.parent.replace(node, fold)
            fold += node
    for node in list(tree.findall(nodes.container)):  # an answer of several cells is one fold
        before = node.previous_sibling()
        if (
            node.get("fold") == "answer"
            and isinstance(before, nodes.container)
            and before.get("fold") == "answer"
        ):
            before += node.children
            node.parent.remove(node)
    for comment in list(tree.findall(nodes.comment)):
        if optional := re.fullmatch(r"optional (\d+)", comment.astext().strip()):
            comment.parent["optional"] = int(optional[1])
            comment.parent.remove(comment)


def _wrap_details(opening: nodes.raw, kind: str, summary: str, page: str) -> None:
    parent, start = opening.parent, opening.parent.index(opening)
    for end, node in enumerate(parent[start:], start):
        if isinstance(node, nodes.raw) and node.astext().strip() == "</details>":
            fold = nodes.container("", *parent[start + 1 : end], fold=kind, summary=summary)
            parent[start : end + 1] = [fold]
            return
    raise ExtensionError(
        f"In {page}, {summary!r} needs a </details> of its own, before any heading."
    )


def to_html(app: Sphinx, tree: nodes.document, page: str) -> None:
    if app.builder.format != "html":
        return

    def html(text: str) -> nodes.raw:
        return nodes.raw("", text, format="html")

    def opening(kind: str, summary: str) -> nodes.raw:
        return html(f'<details class="{kind}"><summary>{escape(summary, quote=False)}</summary>')

    for node in list(tree.findall(nodes.container)):
        if kind := node.get("fold"):
            summary = "Show the answer" if kind == "answer" else node["summary"]
            node.replace_self([opening(kind, summary), *node.children, html("</details>")])
    for section in tree.findall(nodes.section):
        if minutes := section.get("optional"):
            invitation = section.first_child_matching_class(nodes.paragraph)
            length = f"about {minutes} minutes" if minutes > 1 else "a minute"
            section.insert(invitation + 1, opening("optional", f"Optional: read on ({length})"))
            section += html("</details>")
