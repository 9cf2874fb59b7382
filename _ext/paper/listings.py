"""Code and printed output as LaTeX, a line at a time, so that we choose where a page may break."""

COLUMNS = 88, 100  # type is made smaller to fit between these widths, and lines wrap beyond
UNBROKEN = 12  # a listing of no more lines stays on one page
AT_AN_END = 4  # and a longer one leaves at least these on each


def latex(text: str, highlighted: str, kind: str) -> str:
    """`highlighted` is Pygments' Verbatim, in which every special character is already escaped."""
    lines = highlighted.strip().split("\n")[1:-1]
    columns = min(max(COLUMNS[0], *map(len, text.split("\n"))), COLUMNS[1])
    written = []
    for k, line in enumerate(lines):
        may_break = len(lines) > UNBROKEN and AT_AN_END <= k <= len(lines) - AT_AN_END
        if may_break and line:
            written.append(r"\codebreak")
        words = line.replace(" ", r"\ ")
        written.append(rf"\codeline{{{words}}}" if line else r"\codegap")
    return "\n".join(["", rf"\begin{{{kind}}}{{{columns}}}", *written, rf"\end{{{kind}}}", ""])
