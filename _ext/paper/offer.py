"""Offering the PDF on the site. The links go into finished pages, so none is ever dead."""

import re
import shutil
from pathlib import Path

MENU = re.compile(r'dropdown-download-buttons.*?<ul class="dropdown-menu">', re.DOTALL)
IN_MENU = """\
<li><a href="{address}" class="btn btn-sm dropdown-item"><span class="btn__icon-container">\
<i class="fas fa-book"></i></span> <span class="btn__text-container">The book as a PDF</span>\
</a></li>"""
CONTENTS = re.compile(r'<nav class="bd-links.*?(?=</div>\s*</nav>)', re.DOTALL)
IN_CONTENTS = """\
<ul class="nav bd-sidenav"><li class="toctree-l1"><a class="reference" href="{address}">\
The book as a PDF, for printing</a></li></ul>"""


def add_to_site(pdf: Path, site: Path) -> None:
    if not (pdf.exists() and site.exists()):
        return
    shutil.copy(pdf, site)
    for page in site.glob("chapters/*.html"):
        html, address = page.read_text(encoding="utf-8"), f"../{pdf.name}"
        if f'href="{address}"' not in html:
            for place, link in (MENU, IN_MENU), (CONTENTS, IN_CONTENTS):
                html = place.sub(rf"\g<0>{link.format(address=address)}", html, count=1)
            page.write_text(html, encoding="utf-8")
