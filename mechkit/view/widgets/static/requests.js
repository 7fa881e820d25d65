// The queue of requests to live.py, which answers them in order.

const PATIENCE_MS = 4000;
// With two requests out, Python works on one picture while the browser paints another.
const IN_FLIGHT = 2;
// The second waits this long behind the first, so that it carries a newer move.
const SPACING_MS = 8;
const ICON_REST_MS = 300;

/**
 * JupyterLab swaps the tab's icon twice for each message, and the browser fetches it each time,
 * which costs more than a picture. Lab finds the icon by its class, so that is taken off meanwhile.
 */
const tabIcon = {
  keepStill() {
    this.link ??= document.querySelector('link[rel="icon"].idle.favicon');
    this.link?.classList.remove("favicon");
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.link?.classList.add("favicon");
      this.link = null;
    }, ICON_REST_MS);
  },
};

/** While a request waits for its turn, newer moves replace it. Presses are never dropped. */
class Requests {
  /** `look()` gives the width and the zoom that each picture is asked for. */
  constructor(model, look, onChange) {
    Object.assign(this, { model, look, onChange, waiting: [], out: [], late: false });
    this.prefix = Math.random().toString(36);
    this.count = 0;
  }

  get idle() {
    return !this.out.length && !this.waiting.length;
  }

  /** Whether a control has been moved since the picture that is shown. */
  get setting() {
    return [...this.out, ...this.waiting].some((request) => request.set);
  }

  ask(request) {
    const last = this.waiting.at(-1);
    if (last?.set && request.set) Object.assign(last.set, request.set);
    else if (last?.drag && request.drag) last.drag = request.drag;
    else if (last?.pull && request.again) last.pull = request.pull;
    else if (!(last?.redraw && request.redraw)) this.waiting.push(request);
    // A late answer may have been lost with the connection, so do not wait for it for ever.
    if (this.late) this.out = [];
    this.send();
  }

  /** Note an answer, and say whether it was asked for here, however long ago. */
  answered(ticket) {
    if (!ticket.startsWith(this.prefix)) return false;
    this.out.splice(0, this.out.findIndex((request) => request.ticket === ticket) + 1);
    this.late = false;
    clearTimeout(this.patience);
    this.patience = undefined;
    this.send();
    return true;
  }

  send() {
    const free = !this.out.length || (this.out.length < IN_FLIGHT && !this.spacing);
    if (this.waiting.length && free) this.post();
    if (this.out.length) {
      this.patience ??= setTimeout(() => {
        this.late = true;
        this.onChange();
      }, PATIENCE_MS);
    }
    this.onChange();
  }

  post() {
    const ticket = `${this.prefix}/${this.count++}`;
    const request = { ...this.waiting.shift(), look: this.look(), ticket };
    this.out.push(request);
    clearTimeout(this.spacing);
    this.spacing = setTimeout(() => {
      this.spacing = undefined;
      this.send();
    }, SPACING_MS);
    tabIcon.keepStill();
    try {
      this.model.send(request);
    } catch {
      this.late = true; // the kernel has been restarted or shut down
    }
  }
}
