// Runs the answers that are typed on a chapter's page. The page ends this worker to stop one.
"use strict";

importScripts("runtime.js");

const ready = (async () => {
  const indexURL = new URL(".", location).href;
  const pyodide = await loadPyodide({ indexURL, packages: ["batlib"], env: { MPLBACKEND: "agg" } });
  const response = await fetch("answer.py", { cache: "no-cache" });
  if (!response.ok) throw new Error(`${response.url} did not arrive (error ${response.status})`);
  pyodide.runPython(await response.text());
  return pyodide;
})();

self.onmessage = async ({ data: { code, setup } }) => {
  let pyodide;
  try {
    pyodide = await ready;
  } catch (error) {
    return postMessage({ download: { failed: error.message } });
  }
  try {
    // Only NumPy is loaded at first. Anything else is fetched when an answer turns out to need it.
    for (const asked = new Set(); ; ) {
      postMessage({ running: true });
      const outcome = JSON.parse(pyodide.globals.get("run_as_json")(code, setup));
      if (!outcome.missing || asked.has(outcome.missing)) return postMessage({ outcome });
      asked.add(outcome.missing);
      await pyodide.loadPackagesFromImports(`import ${outcome.missing}`);
    }
  } catch (error) {
    postMessage({ crashed: error.message });
  }
};
