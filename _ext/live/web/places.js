// Arriving at an exercise or an explorer: show it, and run the few cells that it needs.

const tagged = (cell, tag) => cell.model.getMetadata("tags")?.includes(tag);

/** A function that goes to the place in an address's "#cell-id=...". */
export function guide(app, { content: notebook, sessionContext }, pythonReady) {
  const ran = new Set(); // the cells that this Python has run
  for (const cell of notebook.widgets) {
    cell.model.stateChanged.connect((_, { name, newValue }) => {
      if (name === "executionCount" && newValue) ran.add(cell);
    });
  }
  sessionContext.statusChanged.connect((_, status) => status === "restarting" && ran.clear());

  function select(cell) {
    notebook.deselectAll();
    notebook.activeCellIndex = notebook.widgets.indexOf(cell);
  }

  return async function goTo(place) {
    const id = place.match(/^#cell-id=(.+)/)?.[1];
    if (!id) return;
    const code = notebook.widgets.filter((cell) => cell.model.type === "code");
    const target = code.find((cell) => cell.model.id === id);
    if (!target) return alert("Your copy does not have that cell. Reset brings the book's version.");
    await app.restored;
    await Promise.all(notebook.widgets.map((cell) => cell.ready));
    select(target);
    target.node.scrollIntoView({ block: "center" });

    await pythonReady();
    const needed = code.slice(0, code.indexOf(target)).filter((c, k) => !k || tagged(c, "setup"));
    if (tagged(target, "explorer")) needed.push(target);
    const { activeCell, mode } = notebook; // the reader may have begun to type meanwhile
    const [scroller, runs] = [notebook.outerNode, []];
    const top = scroller.scrollTop;
    for (const cell of needed.filter((cell) => !ran.has(cell))) {
      select(cell);
      runs.push(app.commands.execute("notebook:run-cell"));
    }
    select(activeCell);
    notebook.mode = mode;
    scroller.scrollTop = top;
    await Promise.all(runs);
    if (notebook.activeCell === target && tagged(target, "explorer")) target.node.scrollIntoView();
    return id;
  };
}
