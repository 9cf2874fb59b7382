"""A Sphinx extension that typesets the book for print. See docs/pdf.md."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from paper import builder, offer, tex


def finish(app: Sphinx, error: Exception | None) -> None:
    """Whichever of the site and the PDF is built second brings the two together."""
    if error or app.statuscode:
        return
    built = Path(app.srcdir, "_build")
    pdf = built / "pdf" / f"{tex.NAME}.pdf"
    if app.builder.format == "latex":
        tex.typeset(Path(app.outdir), pdf)
    offer.add_to_site(pdf, built / "html")


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_builder(builder.Builder, override=True)
    app.connect("build-finished", finish)
    return {"parallel_read_safe": True}
