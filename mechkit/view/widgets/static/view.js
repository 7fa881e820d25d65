// One explorer on the page: its controls, picture, player and buttons.

const ZOOM_STEP = 1.5;
const NARROWEST = 260;

function download(filename, content) {
  const href = URL.createObjectURL(new Blob([content]));
  html("a", { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function floats(view) {
  // A copy, since the bytes of a message need not start on a multiple of four.
  return new Float32Array(view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength));
}

class View {
  constructor(model) {
    const setup = model.get("setup");
    const { words } = setup;
    const ask = (request) => this.requests.ask(request);
    Object.assign(this, { model, words, ask, room: null });
    const look = () => ({ room: this.room, windows: this.picture.limits((layer) => layer.axes) });
    this.requests = new Requests(model, look, () => {
      update(this.root, "aria-busy", `${!this.requests.idle}`);
      if (this.late.hidden === this.requests.late) this.late.hidden = !this.requests.late;
    });
    this.controls = new Controls(setup, ask);
    this.picture = new Picture((plot) => {
      this.fit.disabled = !this.picture.zoomed;
      if (plot) ask({ redraw: true });
    });
    this.player = new Player(words, (frame) => this.picture.show(frame));
    this.readout = new CurveReadout(this.picture, setup.decimalMark);
    this.hand = new Hand(this.picture, this.readout, this.player, this.requests);

    this.problem = html("p", { className: "mk-problem", role: "status" });
    this.late = html("p", { className: "mk-late", role: "status", hidden: true }, words.waiting);
    this.scroller = html("div", { className: "mk-scroller" }, this.picture.element);
    const stage = html("div", { className: "mk-stage" }, this.scroller);
    stage.append(this.readout.element, this.problem, this.late);
    // The last two classes keep JupyterLab from reading a user's "$" as mathematics.
    this.root = html("div", { className: "mk-view tex2jax_ignore mathjax_ignore" });
    this.root.append(this.controls.element, stage, this.bar());
    // Keys belong to the controls, but Shift+Enter must still run the cell.
    this.root.onkeydown = (event) => {
      if (!event.shiftKey && !event.ctrlKey && !event.metaKey) event.stopPropagation();
    };

    model.on("change:picture", () => this.receive());
    model.on("msg:custom", ({ ticket, filename }, buffers) => {
      if (this.requests.answered(ticket)) download(filename, buffers[0]);
    });
    this.receive();
    // After the page is reloaded, Python may still be drawing a plot as it was zoomed before.
    if (this.picture.panels.some((it) => `${it.limits}` !== `${it.home}`)) ask({ redraw: true });
    this.player.play(setup.playing && !matchMedia("(prefers-reduced-motion: reduce)").matches);
    this.watch();
  }

  bar() {
    const { words, picture, hand, ask } = this;
    const titled = (element, title) => Object.assign(element, { title, ariaLabel: title });
    const togglePins = () => {
      this.resize.ariaPressed = hand.resizing = !hand.resizing;
      this.showPins(false);
    };
    this.resize = button(words.resize, togglePins, "mk-resize");
    Object.assign(this.resize, { title: words.resizeHint, ariaPressed: false });
    this.fit = button(words.fit, () => picture.release(true), "mk-fit");
    this.fit.disabled = true;
    const toggleScreen = () =>
      this.root.matches(":fullscreen") ? document.exitFullscreen() : this.root.requestFullscreen();
    const fullScreen = button(words.fullScreen, toggleScreen, "mk-full");
    fullScreen.hidden = !document.fullscreenEnabled;
    const reset = () => {
      Object.assign(picture, { cameras: [], windows: {} });
      this.controls.restore();
      ask({ reset: true });
    };
    this.saving = ["svg", "png", "csv"].map((save) => {
      // A file is drawn at the scene's own size, so a camera's scale on this screen is left out.
      const cameras = () => picture.cameras.map(({ scale, ...rest }) => rest);
      const onclick = () =>
        ask({ save, frame: this.player.frame, cameras: cameras(), windows: picture.limits() });
      return button(save.toUpperCase(), onclick, `mk-${save}`);
    });
    const caption = html("span", { className: "mk-save" }, words.save);
    return html(
      "div",
      { className: "mk-tools" },
      this.player.element,
      this.resize,
      titled(button("−", () => hand.zoom(1 / ZOOM_STEP), "mk-out"), words.zoomOut),
      titled(button("+", () => hand.zoom(ZOOM_STEP), "mk-in"), words.zoomIn),
      this.fit,
      fullScreen,
      button(words.reset, reset, "mk-reset"),
      html("span", { className: "mk-files" }, caption, ...this.saving),
    );
  }

  showPins(shift) {
    this.root.classList.toggle("mk-resizing", shift || this.hand.resizing);
  }

  /** Follow the Shift key, the width of the page, and whether the explorer is in sight. */
  watch() {
    this.listening = new AbortController();
    for (const name of ["keydown", "keyup"]) {
      const onKey = (event) => this.showPins(event.shiftKey && this.root.matches(":hover"));
      addEventListener(name, onKey, { capture: true, signal: this.listening.signal });
    }
    this.root.onpointermove = (event) => this.showPins(event.shiftKey);
    const inSight = new IntersectionObserver((entries) => {
      this.player.seen = entries.at(-1).isIntersecting;
      this.player.run();
    });
    this.observers = [inSight, new ResizeObserver(() => this.fitWidth())];
    for (const observer of this.observers) observer.observe(this.scroller);
  }

  /** In a narrow window, ask for the panels one above another. */
  fitWidth() {
    const { scene } = this.picture;
    const width = this.scroller.clientWidth;
    if (!scene || !width) return;
    this.scroller.classList.toggle("mk-scrolls", width < SMALLEST_SHARE * scene.width);
    // In steps, so that a scroll bar that comes and goes does not ask for pictures for ever.
    const narrow = Math.max(NARROWEST, 20 * Math.floor(width / 20));
    const room = width < SMALLEST_SHARE * scene.fullWidth ? narrow : null;
    const changed = room !== (this.measured ? this.room : scene.room);
    Object.assign(this, { room, measured: true });
    if (changed) this.ask({ redraw: true });
  }

  receive() {
    const { state, numbers, ticket, revision } = this.model.get("picture");
    // Python starts on the next request while this picture is being drawn.
    this.requests.answered(ticket);
    const { scene, values, hidden, counts, problem } = JSON.parse(state);
    if (values && !this.requests.setting) this.controls.show(values, hidden, counts);
    this.player.load(scene);
    this.picture.load(scene, scene && floats(numbers), this.player.frame);
    this.hand.keepPose();
    this.readout.hide();
    this.problem.replaceChildren(...richText(problem));
    this.scroller.classList.toggle("mk-blank", !scene);
    for (const each of this.saving) each.disabled = !scene;
    this.fit.disabled = !this.picture.zoomed;
    if (scene) {
      this.saving[2].hidden = !scene.csv;
      this.resize.hidden = !scene.layers.some((layer) => layer.marks.some((mark) => mark.shift));
      this.root.classList.toggle("mk-stacked", Boolean(scene.room));
    }
    this.root.dataset.revision = revision;
  }

  close() {
    this.player.play(false);
    this.listening.abort();
    for (const observer of this.observers) observer.disconnect();
  }
}
