"""A figure on the site: a picture for each theme, which a tap enlarges."""

from html import escape
from pathlib import Path

import numpy as np
from docutils import nodes
from PIL import Image
from sphinx.application import Sphinx

PAPER, INK = np.array([18, 18, 18]), np.array([245, 247, 250])  # those of the dark theme

PICTURE = """\
<a class="enlarge only-{theme}" href="{address}" title="Enlarge"><img src="{address}" alt="{alt}"
 width="{width}" height="{height}" loading="lazy"></a>"""


def darkened(picture: Image.Image) -> Image.Image:
    """Exchange light and dark. Hues are kept, and a full colour hardly changes."""
    red, green, blue = colours = np.array(picture.convert("RGB").split(), dtype=np.int16)
    lightness = np.maximum(np.maximum(red, green), blue) + np.minimum(np.minimum(red, green), blue)
    turned = (colours + 255 - lightness).astype(np.uint8)
    ramps = np.linspace(PAPER, INK, 256).round().astype(int).T
    return Image.merge("RGB", list(map(Image.fromarray, turned))).point(ramps.ravel().tolist())


def to_html(app: Sphinx, tree: nodes.document, page: str) -> None:
    if app.builder.format != "html":
        return
    folder = Path(app.outdir) / "_images"
    folder.mkdir(exist_ok=True)
    for node in list(tree.findall(nodes.image)):
        source = Path(app.srcdir, node["uri"])
        if source.suffix != ".png":
            continue
        picture = Image.open(source)
        names = {"light": source.name, "dark": f"{source.stem}-dark.png"}
        (folder / names["light"]).write_bytes(source.read_bytes())
        darkened(picture).save(folder / names["dark"], compress_level=4)
        size = {"width": picture.width, "height": picture.height}
        root, alt = "../" * page.count("/"), escape(node.get("alt", ""))
        both = [
            PICTURE.format(theme=theme, address=f"{root}_images/{name}", alt=alt, **size)
            for theme, name in names.items()
        ]
        # The theme would hide a caption that stood beside the other theme's picture.
        node.replace_self(nodes.raw("", f"<div>{''.join(both)}</div>", format="html"))
