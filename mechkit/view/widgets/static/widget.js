// Joins controls, picture and player to the widget in live.py.

const PATIENCE_MS = 4000;

/** Sends one request at a time. While it is out, newer moves replace older ones. */
class Requests {
  constructor(model, onChange) {
    Object.assign(this, { model, onChange, waiting: [], ticket: null, late: false });
  }

  get idle() {
    return !this.ticket && !this.waiting.length;
  }

  ask(request) {
    const last = this.waiting.at(-1);
    if (last?.set && request.set) Object.assign(last.set, request.set);
    else if (last?.drag && request.drag) last.drag = request.drag;
    else this.waiting.push(request);
    // A late answer may have been lost with the connection, so do not wait for it for ever.
    if (!this.ticket || this.late) this.next();
  }

  answered(ticket) {
    if (ticket !== this.ticket) return false;
    this.next();
    return true;
  }

  next() {
    clearTimeout(this.timer);
    const request = this.waiting.shift();
    this.ticket = request ? Math.random().toString(36) : null;
    this.late = false;
    if (request) {
      this.timer = setTimeout(() => {
        this.late = true;
        this.onChange();
      }, PATIENCE_MS);
      try {
        this.model.send({ ...request, ticket: this.ticket });
      } catch {
        this.late = true; // the kernel has been restarted or shut down
      }
    }
    this.onChange();
  }
}

function download(filename, content) {
  const href = URL.createObjectURL(new Blob([content]));
  html("a", { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function floats(view) {
  // A copy, since the bytes of a message need not start on a multiple of four.
  return new Float32Array(view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength));
}

function render({ model, el }) {
  const setup = model.get("setup");
  const { words } = setup;
  const root = html("div", { className: "mk-view" });
  const problem = html("p", { className: "mk-problem", role: "status" });
  const late = html("p", { className: "mk-late", role: "status", hidden: true }, words.waiting);
  const requests = new Requests(model, () => {
    root.ariaBusy = !requests.idle;
    late.hidden = !requests.late;
  });
  const ask = (request) => requests.ask(request);
  const controls = new Controls(setup, ask);
  const picture = new Picture((...drag) => ask({ drag }));
  const player = new Player(words, (frame) => picture.show(frame));

  const reset = () => {
    picture.cameras = [];
    ask({ reset: true });
  };
  const saving = ["svg", "png", "csv"].map((save) => {
    const onclick = () => ask({ save, frame: player.frame, cameras: picture.cameras });
    return button(save.toUpperCase(), onclick, `mk-${save}`);
  });
  root.append(
    controls.element,
    html("div", { className: "mk-stage" }, picture.element, problem, late),
    html(
      "div",
      { className: "mk-bar" },
      player.element,
      button(words.reset, reset, "mk-reset"),
      html("span", { className: "mk-save" }, words.save),
      ...saving,
    ),
  );
  // Keys belong to the controls, but Shift+Enter must still run the cell.
  root.onkeydown = (event) => {
    if (!event.shiftKey && !event.ctrlKey && !event.metaKey) event.stopPropagation();
  };

  const receive = () => {
    const { state, numbers, ticket, revision } = model.get("picture");
    // Python starts on the next request while this picture is being drawn.
    requests.answered(ticket);
    const { scene, values, hidden, counts, problem: sentence } = JSON.parse(state);
    if (requests.idle) controls.show(values, hidden, counts);
    player.load(scene);
    picture.load(scene, scene && floats(numbers), player.frame);
    problem.replaceChildren(...richText(sentence));
    for (const each of saving) each.disabled = !scene;
    if (scene) saving[2].hidden = !scene.csv;
    root.dataset.revision = revision;
  };
  model.on("change:picture", receive);
  model.on("msg:custom", ({ ticket, filename }, buffers) => {
    if (requests.answered(ticket)) download(filename, buffers[0]);
  });
  receive();
  player.play(setup.playing && !matchMedia("(prefers-reduced-motion: reduce)").matches);
  el.append(root);

  const watcher = new IntersectionObserver((entries) => {
    player.seen = entries.at(-1).isIntersecting;
    player.run();
  });
  watcher.observe(root);
  return () => {
    player.play(false);
    watcher.disconnect();
  };
}

export default { render };
