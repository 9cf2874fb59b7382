// Turns each self-check on a page into a box that can be typed in and checked.
// Python is fetched on the first check, and runs in a worker, so the page never freezes.
(() => {
  "use strict";

  const FROM_DISK =
    "A browser will not start Python from a file on disk. In the book's folder, type " +
    "“make serve”, and open the address that it prints.";
  let worker = null;
  let busy = null; // the box whose answer is running

  // Storage can be forbidden or full. The boxes then still work, and say so.
  const stored = {
    key: (box) => `answer ${location.pathname.replace(/\.html$/, "")} ${box.dataset.exercise}`,
    get(box) {
      try {
        return localStorage.getItem(this.key(box));
      } catch {
        return null;
      }
    },
    set(box, text) {
      try {
        if (text === box.dataset.start) localStorage.removeItem(this.key(box));
        else localStorage.setItem(this.key(box), text);
        return true;
      } catch {
        return false;
      }
    },
  };

  function say(box, message, kind = "note", printed = "") {
    box.querySelector(".verdict").textContent = message;
    box.querySelector(".printed").textContent = printed;
    box.dataset.state = kind;
  }

  function finish(...report) {
    say(busy, ...report);
    busy.querySelector(".go").textContent = "Check";
    busy = null;
  }

  function stop(...report) {
    worker.terminate();
    worker = null;
    if (busy) finish(...report);
  }

  function hear({ data: { download, running, outcome, crashed }, target }) {
    if (target !== worker || !busy) return;
    if (download?.failed) cannotStart(download.failed);
    else if (download) say(busy, `Downloading Python: ${download.megabytes.toFixed(0)} MB so far…`);
    else if (running) say(busy, "Running…", "running");
    else if (crashed) stop(`Python stopped, and will start afresh. ${crashed}`, "wrong");
    else finish(outcome.message, outcome.right ? "right" : "wrong", outcome.printed);
  }

  function cannotStart(cause) {
    const advice = "Your answer is still here. Check your connection, and press Check again.";
    stop(`Python could not be downloaded: ${cause}. ${advice}`, "wrong");
  }

  function check(box) {
    if (location.protocol === "file:") return say(box, FROM_DISK, "wrong");
    const again = busy === box;
    if (busy) stop("Stopped. If it was taking long, look for a loop that never ends.");
    if (again) return;
    busy = box;
    box.querySelector(".go").textContent = "Stop";
    if (!worker) {
      say(box, `Starting Python. The first time, this downloads about ${box.dataset.size} MB…`);
      worker = new Worker(box.dataset.worker);
      worker.onmessage = hear;
      worker.onerror = (event) => cannotStart(event.message ?? "this site did not answer");
    }
    worker.postMessage({ code: box.querySelector("textarea").value, setup: box.dataset.setup });
  }

  // Enter keeps the indentation. Tab is left alone, so that the keyboard can leave the box.
  function onKey(event, box) {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    if (event.shiftKey || event.ctrlKey || event.metaKey) return busy === box || check(box);
    const line = event.target.value.slice(0, event.target.selectionStart).split("\n").pop();
    type(event.target, `\n${line.match(/^ */)[0]}${/:\s*$/.test(line) ? "    " : ""}`);
  }

  // Unlike setting the value, this can be undone.
  function type(editor, text) {
    if (document.execCommand("insertText", false, text)) return;
    editor.setRangeText(text, editor.selectionStart, editor.selectionEnd, "end");
    editor.dispatchEvent(new Event("input"));
  }

  for (const box of document.querySelectorAll(".live-answer")) {
    const link = box.querySelector("a");
    box.insertAdjacentHTML(
      "afterbegin",
      `<textarea spellcheck="false" autocapitalize="off" autocorrect="off" wrap="off"></textarea>
       <div class="actions">
         <button type="button" class="go live-button">Check</button>
         <button type="button" class="reset">Start again</button>
       </div>
       <pre class="printed" tabindex="0"></pre>
       <p class="verdict" role="status"></p>`,
    );
    box.querySelector(".actions").append(link);
    const editor = box.querySelector("textarea");
    const title = box.closest("section").firstElementChild.textContent.replace(/#$/, "");
    const fit = () => (editor.rows = editor.value.split("\n").length);
    editor.setAttribute("aria-label", `Your answer to ${title}`);
    editor.value = stored.get(box) ?? box.dataset.start;
    fit();
    editor.addEventListener("keydown", (event) => onKey(event, box));
    editor.addEventListener("input", () => {
      fit();
      const kept = stored.set(box, editor.value);
      if (busy !== box) say(box, kept ? "" : "This browser will not keep your answer.");
    });
    box.querySelector(".go").addEventListener("click", () => check(box));
    box.querySelector(".reset").addEventListener("click", () => {
      if (editor.value === box.dataset.start) return;
      if (!confirm("Replace your answer with the exercise as it began?")) return;
      editor.focus();
      editor.select();
      type(editor, box.dataset.start);
    });
    box.previousElementSibling.classList.add("live-replaced");
  }

  if (location.protocol === "file:") {
    for (const link of document.querySelectorAll("a[target^='live-']")) {
      link.addEventListener("click", (event) => {
        event.preventDefault();
        alert(FROM_DISK);
      });
    }
  }
})();
