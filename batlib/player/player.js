// Draws scenes that batlib has computed. It knows shapes and frames, and no algorithm.
// All text goes in through textContent, so a reader's label can never become markup.
function definePlayer(tag, css) {
  if (customElements.get(tag)) return;
  const UNITS = 1000;
  const MARGIN = { left: 54, right: 14, top: 22, bottom: 38 };
  const TIGHT = { left: 47, right: 8, top: 18, bottom: 33 };
  const NARROW = 560; // pixels, below which the whole player is fitted into the screen's height

  function make(parent, name, attributes = {}, text = "") {
    const svg = name === "svg" || parent instanceof SVGElement;
    const node = svg
      ? document.createElementNS("http://www.w3.org/2000/svg", name)
      : document.createElement(name);
    for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
    node.textContent = text;
    return parent.appendChild(node);
  }

  const disc = (r) => (x, y) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
  const link = (x, y, toX, toY) => `M${x} ${y}L${toX} ${toY}`;
  const SHAPES = {
    dot: disc(4.4),
    speck: disc(1.5),
    triangle: (x, y) => `M${x} ${y - 5}l5 9h-10z`,
    square: (x, y) => `M${x - 3} ${y - 3}h6v6h-6z`,
    star: (x, y) => `M${x} ${y - 9}l2.2 6.2h6.6l-5.3 4 2 6.3-5.5-3.8-5.5 3.8 2-6.3-5.3-4h6.6z`,
    cross: (x, y) => `M${x - 6} ${y}h12m-6-6v12`,
    link,
    arrow(x, y, toX, toY) {
      const angle = Math.atan2(toY - y, toX - x);
      const size = Math.min(9, Math.hypot(toX - x, toY - y));
      const barb = (turn) =>
        link(toX, toY, toX - size * Math.cos(angle + turn), toY - size * Math.sin(angle + turn));
      return link(x, y, toX, toY) + barb(0.4) + barb(-0.4);
    },
  };
  function look({ shape, colour, hollow, method }) {
    if (!method) return { class: `mark ${shape} ${colour}${hollow ? " hollow" : ""}` };
    const dashes = method[1].map((length) => 2 * length).join(" ");
    return { class: "mark method", style: `--paint: ${method[0]}`, "stroke-dasharray": dashes };
  }

  function drawMarks(area, marks, frame, width, height) {
    const size = marks.shape === "arrow" || marks.shape === "link" ? 4 : 2;
    let path = "";
    let penDown = false;
    for (let row = 0; row * size < marks.xy.length; row++) {
      const appears = marks.frames ? marks.frames[row] : frame;
      if (marks.stay ? appears > frame : appears !== frame) continue;
      const units = marks.xy.slice(row * size, (row + 1) * size);
      if (units.includes(null)) {
        penDown = false;
        continue;
      }
      const at = units.map((u, k) => (k % 2 ? height * (1 - u / UNITS) : (width * u) / UNITS));
      if (marks.shape === "text") {
        make(area, "text", { x: at[0] + 6, y: at[1] + 15 }, marks.texts[row]);
      } else {
        path += SHAPES[marks.shape]?.(...at) ?? `${penDown ? "L" : "M"}${at.join(" ")}`;
      }
      penDown = true;
    }
    if (path) make(area, "path", { ...look(marks), d: path });
  }

  // `room` is the width and height that the panel may fill, with its labels.
  function drawPanel(parent, panel, pool, frame, room, margin) {
    const { x, y, title, square } = pool[panel.frame];
    let width = Math.max(60, room.width - margin.left - margin.right);
    let height = Math.max(50, room.height - margin.top - margin.bottom);
    if (square) width = height = Math.min(width, height);
    const svg = make(parent, "svg", {
      width: width + margin.left + margin.right,
      height: height + margin.top + margin.bottom,
    });
    const plot = make(svg, "g", { transform: `translate(${margin.left} ${margin.top})` });
    if (panel.terrain !== null) {
      make(plot, "image", { href: pool[panel.terrain], width, height, preserveAspectRatio: "none" });
    }
    make(plot, "rect", { class: "frame", width, height });
    make(plot, "text", { class: "title", y: -6, x: width < 160 ? 14 - margin.left : 0 }, title);
    const thinned = (ticks, each) => ticks.filter((_, k) => k % Math.ceil(1 / each) === 0);
    for (const [at, text] of thinned(x.ticks, width / (26 * x.ticks.length))) {
      const along = (width * at) / UNITS;
      make(plot, "path", { class: "frame", d: `M${along} ${height}v4` });
      make(plot, "text", { class: "middle", x: along, y: height + 16 }, text);
    }
    for (const [at, text] of thinned(y.ticks, height / (13 * y.ticks.length))) {
      const along = height * (1 - at / UNITS);
      make(plot, "path", { class: "frame", d: `M0 ${along}h-4` });
      make(plot, "text", { class: "end", x: -6, y: along + 4 }, text);
    }
    make(plot, "text", { class: "middle", x: width / 2, y: height + margin.bottom - 4 }, x.label);
    const upright = `translate(${11 - margin.left} ${height / 2}) rotate(-90)`;
    make(plot, "text", { class: "middle", transform: upright }, y.label);
    // An inner svg clips the marks, with a rim so that a bat on a wall is whole.
    const rim = { x: -5, y: -5, width: width + 10, height: height + 10 };
    const area = make(plot, "svg", { ...rim, viewBox: Object.values(rim).join(" ") });
    for (const index of panel.marks) drawMarks(area, pool[index], frame, width, height);
  }

  // A layout is a list of boxes: [panels, the width of each, the height of each].
  function inColumns(squares, charts, width) {
    const share = width / (squares.length + (charts.length && 0.8));
    const boxes = squares.map((square) => [[square], share, 460]);
    if (!charts.length) return boxes;
    return [...boxes, [charts, width - share * squares.length, Math.max(150, 350 / charts.length)]];
  }

  function inRows(squares, charts, width, height) {
    if (!squares.length || !charts.length) {
      const panels = [...squares, ...charts];
      return panels.map((panel) => [[panel], width, Math.min(height / panels.length, width - 20)]);
    }
    const side = Math.min(width / squares.length, 0.62 * height);
    return [
      [squares, width / squares.length, side],
      [charts, width / charts.length, Math.min(height - side, 240)],
    ];
  }

  function drawLegend(legend, everyMarks) {
    const labelled = new Map(everyMarks.filter((m) => m.label).map((m) => [m.label, m]));
    for (const [label, marks] of labelled) {
      const entry = make(legend, "span");
      const key = make(entry, "svg", { width: 22, height: 18, "aria-hidden": true });
      const long = ["line", "dashes", "arrow", "link"].includes(marks.shape);
      const d = long ? (SHAPES[marks.shape] ?? link)(1, 9, 21, 9) : SHAPES[marks.shape](11, 10);
      make(key, "path", { ...look(marks), d });
      make(entry, "span", {}, label);
    }
  }

  class Player extends HTMLElement {
    connectedCallback() {
      if (!this.shadowRoot) this.build();
      this.resizes.observe(this);
    }

    disconnectedCallback() {
      this.resizes.disconnect();
      this.pause();
    }

    build() {
      this.scene = JSON.parse(this.dataset.scene);
      this.frame = this.scene.frame;
      const root = this.attachShadow({ mode: "open" });
      make(root, "style", {}, css);
      make(root, "slot"); // the still picture, shown in print
      const live = (this.live = make(root, "div", { class: "live" }));
      const controls = make(live, "div", { class: "controls" });
      this.inputs = this.scene.controls.map((control) => this.addControl(controls, control));
      if (this.view().captions.length > 1) this.addClock(make(live, "div", { class: "clock" }));
      const picture = { class: "panels", role: "img", "aria-label": this.scene.description };
      this.panels = make(live, "div", picture);
      this.legend = make(live, "div", { class: "legend" });
      this.caption = make(live, "p", { class: "caption", "aria-live": "polite" });
      this.resizes = new ResizeObserver(() => {
        if (this.clientWidth !== this.drawnWidth) requestAnimationFrame(() => this.draw());
      });
      this.draw();
    }

    addControl(parent, { label, options, slider, value }) {
      const row = make(parent, "label");
      make(row, "span", {}, label);
      const input = slider
        ? make(row, "input", { type: "range", min: 0, max: options.length - 1 })
        : make(row, "select");
      if (!slider) options.forEach((text, k) => make(input, "option", { value: k }, text));
      const readout = slider && make(row, "span", { class: "readout", "aria-hidden": true });
      const showValue = () => {
        if (!slider) return;
        readout.textContent = options[input.value];
        input.setAttribute("aria-valuetext", options[input.value]);
      };
      input.value = value;
      showValue();
      input.addEventListener("input", () => {
        showValue();
        this.draw();
      });
      return input;
    }

    addClock(parent) {
      const button = (text, action) => {
        const node = make(parent, "button", { type: "button" }, text);
        node.addEventListener("click", action);
        return node;
      };
      this.playButton = button("Play", () => (this.timer ? this.pause() : this.play()));
      button("Back", () => this.seek(this.frame - 1));
      button("Step", () => this.seek(this.frame + 1));
      this.scrubber = make(parent, "input", { type: "range", min: 0, "aria-label": this.scene.time });
      this.scrubber.addEventListener("input", () => this.seek(Number(this.scrubber.value)));
    }

    view() {
      const { controls, views, pool } = this.scene;
      const index = controls.reduce(
        (sum, control, k) => sum * control.options.length + Number(this.inputs[k].value), 0);
      return { panels: views[index].panels, captions: pool[views[index].captions] };
    }

    seek(frame) {
      const count = this.view().captions.length;
      this.pause();
      this.frame = (frame + count) % count;
      this.draw();
    }

    // Nothing moves until the reader asks. With reduced motion, playing is a slow series of stills.
    play() {
      const count = this.view().captions.length;
      const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
      const advance = () => {
        this.frame = (this.frame + 1) % this.view().captions.length;
        this.draw();
        if (this.frame === this.view().captions.length - 1) this.pause();
      };
      this.timer = setInterval(advance, Math.max(calm ? 1200 : 100, Math.min(9000 / count, 2000)));
      this.playButton.textContent = "Pause";
      this.caption.setAttribute("aria-live", "off");
      advance();
    }

    pause() {
      clearInterval(this.timer);
      this.timer = null;
      if (this.playButton) this.playButton.textContent = "Play";
      this.caption.setAttribute("aria-live", "polite");
    }

    // What a phone's screen has left for the panels, beside the controls and the longest caption.
    spareHeight(captions) {
      this.caption.style.minHeight = "";
      this.caption.textContent = captions.reduce((a, b) => (b.length > a.length ? b : a));
      this.caption.style.minHeight = `${this.caption.offsetHeight}px`;
      const screen = Math.min(document.documentElement.clientHeight, 760) - 56; // less a header
      return Math.max(290, screen - this.live.offsetHeight + this.panels.offsetHeight);
    }

    draw() {
      const { pool } = this.scene;
      const { panels, captions } = this.view();
      this.frame = Math.min(this.frame, captions.length - 1);
      this.drawnWidth = this.clientWidth;
      if (this.scrubber) Object.assign(this.scrubber, { max: captions.length - 1, value: this.frame });
      const narrow = this.clientWidth < NARROW;
      this.live.classList.toggle("narrow", narrow);
      this.legend.replaceChildren();
      drawLegend(this.legend, panels.flatMap((panel) => panel.marks.map((index) => pool[index])));
      const spare = narrow && this.spareHeight(captions);
      this.caption.textContent = captions[this.frame];

      const squares = panels.filter((panel) => pool[panel.frame].square);
      const charts = panels.filter((panel) => !squares.includes(panel));
      const width = this.panels.clientWidth;
      const boxes = narrow ? inRows(squares, charts, width, spare) : inColumns(squares, charts, width);
      const parts = boxes.map(([members, width, height]) => {
        const box = document.createElement("div");
        const room = { width: Math.floor(width), height: Math.floor(height) };
        for (const panel of members) drawPanel(box, panel, pool, this.frame, room, narrow ? TIGHT : MARGIN);
        return box;
      });
      this.panels.replaceChildren(...parts);
    }
  }
  customElements.define(tag, Player);
}
