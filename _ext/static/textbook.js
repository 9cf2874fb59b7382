// Opening folds for a link, enlarging a figure, and keeping LaTeX out of the search's extracts.
(() => {
  "use strict";

  function reveal() {
    const target = location.hash && document.getElementById(decodeURIComponent(location.hash.slice(1)));
    let opened = false;
    for (let fold = target && target.closest("details"); fold; fold = fold.parentElement.closest("details")) {
      opened ||= !fold.open;
      fold.open = true;
    }
    if (opened) target.scrollIntoView();
  }
  addEventListener("hashchange", reveal);
  reveal();

  // For a second reading, or a lecture.
  const folds = [...document.querySelectorAll("details.answer, details.optional, details.more")];
  if (folds.length) {
    const button = Object.assign(document.createElement("button"), { className: "unfold" });
    const label = (open) => (button.textContent = `${open ? "Fold" : "Unfold"} all answers and optional parts`);
    let open = false;
    label(open);
    button.addEventListener("click", () => {
      label((open = !open));
      for (const fold of folds) fold.open = open;
    });
    (document.querySelector(".live-launch") ?? document.querySelector("article h1")).after(button);
  }

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a.enlarge");
    if (!link || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const dialog = Object.assign(document.createElement("dialog"), { className: "enlarged" });
    const close = Object.assign(document.createElement("button"), { textContent: "Close" });
    const picture = Object.assign(new Image(), { src: link.href, alt: link.firstElementChild.alt });
    dialog.append(close, picture);
    dialog.addEventListener("click", () => dialog.close());
    dialog.addEventListener("close", () => dialog.remove());
    document.body.append(dialog);
    dialog.showModal();
  });

  if (typeof Search !== "undefined") {
    const plain = Search.htmlToText;
    Search.htmlToText = (html, anchor) => {
      const page = new DOMParser().parseFromString(html, "text/html");
      const noise = ".live-launch, .live-answer, .onlyprint, summary, .cell_output, .toctree-wrapper";
      for (const node of page.querySelectorAll(noise)) node.remove();
      for (const node of page.querySelectorAll(".math")) {
        const tex = node.textContent.trim().slice(2, -2);
        node.textContent = /[\\{^_]/.test(tex) ? "…" : tex;
      }
      // A term's anchor can be an empty mark, in or before the paragraph that teaches it.
      const mark = anchor && page.getElementById(anchor.slice(1));
      const empty = mark && !mark.textContent.trim();
      const taught = empty && (mark.closest("p, li") ?? mark.nextElementSibling);
      return taught?.textContent?.trim() || plain(page.documentElement.outerHTML, empty ? "" : anchor);
    };
  }
})();
