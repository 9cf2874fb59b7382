// The book's bar above a JupyterLite notebook, and the links that lead into and out of it.
import { guide } from "./places.js";
import * as work from "./work.js";

const SIZE = document.querySelector("meta[name=download-size]").content;
const STOPPED = "Stopped. Python has forgotten its variables, so run the cells again from the top.";
const SAVES = {
  saving: "Saving…",
  saved: "Saved in this browser only.",
  failed: "Not saved! Download your work.",
};

const bar = document.createElement("aside");
bar.id = "book-bar";
bar.setAttribute("aria-label", "Running this notebook");
bar.innerHTML = `
  <div class="row">
    <button id="book-run" disabled>Run all</button>
    <button id="book-stop" disabled>Stop</button>
    <button id="book-download" disabled>Download</button>
    <button id="book-reset" disabled>Reset</button>
    <span id="book-saved"></span>
    <a href="../../chapters/in-your-browser.html" target="_blank">Help</a>
    <a id="book-back" href="../../index.html" target="_blank">The book</a>
  </div>
  <p id="book-python" role="status"></p>
  <p id="book-edition" hidden>The book has a newer version of this chapter. This is your own copy,
    with your changes. <b>Reset</b> brings the new one, and keeps yours under another name.</p>`;
const part = (name) => bar.querySelector(`#book-${name}`);

function python(state, message = "") {
  bar.dataset.python = state;
  part("python").textContent = message;
  part("run").disabled = part("stop").disabled = state !== "ready";
}

function onDownload({ failed, megabytes }) {
  if (bar.dataset.python !== "starting") return;
  const advice = "You can still read, edit and download. To try again, check your connection and reload this page.";
  if (failed) python("failed", `Python could not be downloaded: ${failed}. ${advice}`);
  else python("starting", `Starting Python: ${megabytes.toFixed(0)} MB loaded, of about ${SIZE} in all.`);
}

// JupyterLite makes the kernel's worker, and offers no other way to hear runtime.js.
window.Worker = class extends Worker {
  constructor(...options) {
    super(...options);
    python("starting", `Starting Python. The first visit downloads about ${SIZE} MB.`);
    this.addEventListener("message", ({ data }) => {
      if (data?.download) onDownload(data.download);
    });
  }
};

// JupyterLab would offer an appendix as raw Markdown. The site has it as a page.
document.addEventListener(
  "click",
  (event) => {
    const link = event.target.closest?.(".jp-RenderedMarkdown a");
    const [, page, place = ""] = link?.href.match(/([\w-]+)\.(?:md|rst)(?:\?[^#]*)?(#.*)?$/) ?? [];
    if (!page || link.origin !== location.origin) return;
    event.preventDefault();
    event.stopPropagation();
    window.open(`../../chapters/${page}.html${place}`);
  },
  true,
);

async function until(found) {
  while (!found()) await new Promise((done) => setTimeout(done, 50));
  return found();
}

const firstPlace = location.hash; // the application rewrites the address as it starts
const app = await until(() => window.jupyterapp);
const panel = await until(() => app.shell.currentWidget?.sessionContext && app.shell.currentWidget);
const { context, sessionContext } = panel;
const { contents } = app.serviceManager;

document.body.prepend(bar);
new ResizeObserver(() => {
  document.body.style.setProperty("--book-bar", `${bar.offsetHeight}px`);
  window.dispatchEvent(new Event("resize"));
}).observe(bar);

await context.ready;
const book = await work.booksVersion(context.path);
const chapter = book && context.path;
const save = work.keepSaved(context, (state) => {
  part("saved").textContent = SAVES[state];
  bar.dataset.saved = state;
});
part("edition").hidden = !(book && work.catchUp(context, book));
work.dropDeadWidgets(context);
await save();
if (book) part("back").href = `../../chapters/${chapter.replace(/ipynb$/, "html")}`;
context.pathChanged.connect(() => (part("reset").disabled = context.path !== chapter));

part("download").onclick = () => work.download(context);
let stopped = false;
part("run").onclick = () => {
  python("ready");
  app.commands.execute("notebook:run-all-cells");
};
part("stop").onclick = () => {
  stopped = true;
  sessionContext.restartKernel();
};
part("reset").onclick = async () => {
  const spare = await work.spareName(contents, context.path);
  if (!confirm(`Go back to the book's version? Yours will be kept as ${spare}, under File, Open.`)) return;
  await work.reset(contents, context, book, spare);
  work.dropDeadWidgets(context);
  await save();
  if (bar.dataset.saved !== "failed") location.reload();
};
part("download").disabled = false;
part("reset").disabled = !book;

function onStatus() {
  const status = sessionContext.session?.kernel?.status;
  if (status === "idle" && bar.dataset.python === "starting") python("ready", stopped ? STOPPED : "");
  if (status === "idle") stopped = false;
}
sessionContext.statusChanged.connect(onStatus);
onStatus();

const goTo = guide(app, panel, () => until(() => bar.dataset.python === "ready"));
const arrive = async (place) => (bar.dataset.arrived = (await goTo(place)) ?? "");
window.addEventListener("hashchange", () => arrive(location.hash));
arrive(firstPlace);
