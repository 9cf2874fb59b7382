"""Leaving out the words that make sense only on a screen."""

import re

from docutils import nodes
from sphinx.errors import ExtensionError

OPENING, CLOSING = '<span class="screen">', "</span>"


def omit(tree: nodes.document) -> None:
    for raw in list(tree.findall(nodes.raw)):
        if raw.astext() == OPENING:
            _omit_span(raw, tree["docname"])


def _omit_span(opening: nodes.raw, page: str) -> None:
    parent, start = opening.parent, opening.parent.index(opening)
    ends = [k for k, node in enumerate(parent) if k > start and node.astext() == CLOSING]
    if not ends:
        raise ExtensionError(f"In {page}, {OPENING} must end in its paragraph: {parent.astext()}")
    del parent[start : ends[0] + 1]
    after = "".join(node.astext() for node in parent[start:])
    if start and isinstance(parent[start - 1], nodes.Text) and re.match(r"[\s.,;:)]|$", after):
        parent[start - 1] = nodes.Text(parent[start - 1].rstrip())
    _omit_if_empty(parent)


def _omit_if_empty(node: nodes.Element) -> None:
    """A paragraph that was all for the screen may take its list item or its heading with it."""
    kept = [part for part in node if not isinstance(part, nodes.title) and part.astext().strip()]
    if not kept and isinstance(
        node,
        nodes.paragraph | nodes.list_item | nodes.Sequential | nodes.block_quote | nodes.section,
    ):
        if isinstance(node.parent, nodes.entry):
            return
        node.parent.remove(node)
        _omit_if_empty(node.parent)
