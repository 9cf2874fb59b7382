// Starts Pyodide with the book's packages. JupyterLite's kernel loads this file in place of
// pyodide.js, and so does answer-worker.js. It tells the page {download: {megabytes | failed}}.
"use strict";

self.loadPyodide = async function ({ indexURL: here, ...options }) {
  const tell = (download) => self.postMessage({ download });
  const plainFetch = self.fetch.bind(self);
  let bytes = 0;

  // Pyodide only logs a failed download, and may then wait for ever. So we watch each one.
  self.fetch = async (address, init) => {
    if (!/\.(json|wasm|whl|zip)$/.test(address)) return plainFetch(address, init);
    try {
      const response = await plainFetch(address, init);
      if (!response.ok) throw new Error(`error ${response.status}`);
      const body = await response.arrayBuffer();
      tell({ megabytes: (bytes += body.byteLength) / 1e6 });
      const type = /wasm$/.test(address) ? { "content-type": "application/wasm" } : null;
      return new Response(body, { headers: type ?? response.headers });
    } catch (error) {
      tell({ failed: `${new URL(address, here)} did not arrive (${error.message})` });
      throw error;
    }
  };

  try {
    const ours = await (await fetch(`${here}packages.json`, { cache: "no-cache" })).json();
    const indexURL = new URL(ours.pyodide, here).href;
    const lock = await (await fetch(`${indexURL}pyodide-lock.json`)).json();
    for (const entry of Object.values(ours.packages)) {
      lock.packages[entry.name] = { ...entry, file_name: here + entry.file_name };
    }
    const lockFileURL = URL.createObjectURL(new Blob([JSON.stringify(lock)]));
    importScripts(`${indexURL}pyodide.js`); // it replaces self.loadPyodide with the real one
    const pyodide = await self.loadPyodide({ ...options, indexURL, lockFileURL });
    // Left to a reader's first cell, this would announce its font cache in a red box.
    if (pyodide.loadedPackages.matplotlib) {
      pyodide.runPython(`
        import os
        os.environ["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"
        import matplotlib.font_manager
      `);
    }
    return pyodide;
  } catch (error) {
    tell({ failed: error.message });
    throw error;
  }
};
