"""A code cell on paper: batlib's HTML becomes tables and listings, and folded code is left out."""

from xml.etree import ElementTree

from docutils import nodes

from paper import solutions


def convert_html(tree: nodes.document) -> None:
    """Any other output is left to MyST-NB, which takes its picture or else its plain text."""
    for bundle in _marked(tree, "mime_bundle"):
        html = "".join(form.astext() for form in bundle if form["mime_type"] == "text/html")
        if html.startswith('<table class="batlib-table'):
            bundle.replace_self(_table(ElementTree.fromstring(html)))
        elif html.startswith('<div class="highlight batlib-source'):
            code = "".join(ElementTree.fromstring(html).itertext()).rstrip()
            bundle.replace_self(nodes.literal_block(code, code, language="python"))


def omit_hidden(tree: nodes.document) -> None:
    solutions.gather_code(tree)
    for cell in _marked(tree, "cell_code"):
        if cell.get("hide_mode") == "input":
            del cell[0]
        elif cell.get("hide_mode") == "all":
            cell.parent.remove(cell)


def _marked(tree: nodes.document, kind: str) -> list[nodes.container]:
    return [node for node in tree.findall(nodes.container) if node.get("nb_element") == kind]


def _table(html: ElementTree.Element) -> nodes.table:
    def entry(cell: ElementTree.Element) -> nodes.entry:
        right = "text-align:right" in cell.get("style", "")
        words = nodes.paragraph(text=cell.text or "")
        return nodes.entry("", words, classes=["text-right"] if right else [])

    head, *body = (nodes.row("", *map(entry, row)) for row in html.iter("tr"))
    return nodes.table("", nodes.tgroup("", nodes.thead("", head), nodes.tbody("", *body)))
