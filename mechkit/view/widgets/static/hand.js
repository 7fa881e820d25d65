// Mouse and fingers on the picture.

// How near a thing the pointer must be to take hold of it, in pixels of the screen.
const REACH = { mouse: 9, pen: 9, touch: 18 };
// A finger that has gone this far sideways is dragging, not scrolling or tapping.
const SIDEWAYS = 5;
const DEGREES_PER_PIXEL = 0.5;
const ZOOM_PER_WHEEL_PIXEL = 0.004;
const MIDDLE_BUTTON = 1;

/**
 * A gesture is { cursor, move(at, before), start(at), grips }; only the first two are needed.
 * One that `grips` keeps a finger from scrolling the page.
 */
class Hand {
  constructor(picture, readout, player, requests) {
    Object.assign(this, { picture, readout, player, requests, pointers: new Map(), resizing: false });
    const on = (name, handler) => picture.element.addEventListener(name, handler, { passive: false });
    on("pointerdown", (event) => this.press(event));
    on("pointermove", (event) => this.move(event));
    on("pointerup", (event) => this.lift(event, true));
    on("pointercancel", (event) => this.lift(event, false));
    on("pointerleave", (event) => event.pointerType !== "touch" && readout.hide());
    on("wheel", (event) => this.wheel(event));
    for (const name of ["touchstart", "touchmove"]) {
      on(name, (event) => this.begun && event.cancelable && event.preventDefault());
    }
  }

  panelAt(at) {
    return this.picture.panels.find((layer) => layer.contains(at.x, at.y));
  }

  press(event) {
    const at = this.picture.locate(event);
    const layer = this.panelAt(at);
    const touch = event.pointerType === "touch";
    if (event.button > MIDDLE_BUTTON) return;
    if (event.isPrimary) this.pointers.clear();
    if (this.pointers.size) this.gesture = this.pinch(this.lastPanel);
    else if (layer) [this.gesture, this.lastPanel] = [this.gestureAt(layer, at, event), layer.index];
    else return this.readout.hide();
    this.pointers.set(event.pointerId, at);
    this.picture.element.setPointerCapture(event.pointerId);
    event.preventDefault();
    this.begun = false;
    if (!touch || this.gesture.grips) this.begin(at);
    this.readout.show(this.pointers.size === 1 && layer, at);
  }

  begin(at) {
    this.begun = true;
    this.gesture.start?.(at);
    if (this.gesture.cursor === "grab") this.picture.element.style.cursor = "grabbing";
  }

  move(event) {
    const at = this.picture.locate(event);
    const before = this.pointers.get(event.pointerId);
    const layer = this.panelAt(at);
    if (this.pointers.size < 2) this.readout.show(layer, at);
    if (!before) {
      this.picture.element.style.cursor = layer ? this.gestureAt(layer, at, event).cursor : "";
      return;
    }
    if (!this.begun) {
      const [across, down] = [Math.abs(at.x - before.x), Math.abs(at.y - before.y)];
      if (across < SIDEWAYS * at.pixel || across < down) return;
      this.begin(before);
    }
    this.gesture.move(at, before);
    this.pointers.set(event.pointerId, at);
  }

  lift(event, finished) {
    const at = this.pointers.get(event.pointerId);
    if (!at) return;
    if (finished && !this.begun) this.gesture.start?.(at); // a tap
    if (!finished) this.readout.hide();
    this.pointers.clear();
    this.begun = false;
    this.picture.element.style.cursor = "";
    this.picture.release(false);
    if (this.requests.idle) this.pulled = null;
  }

  /** The bare wheel belongs to the page, if there is one. A touchpad's pinch comes with Ctrl. */
  wheel(event) {
    const at = this.picture.locate(event);
    const layer = this.panelAt(at);
    const alone = this.picture.element.closest(":fullscreen:not(.mk-stacked)");
    if (!layer || !(event.ctrlKey || event.metaKey || alone)) return;
    event.preventDefault();
    const pixels = clamp(event.deltaY * (event.deltaMode ? 30 : 1), -60, 60);
    this.lastPanel = layer.index;
    this.readout.hide();
    this.picture.zoom(layer.index, Math.exp(-ZOOM_PER_WHEEL_PIXEL * pixels), at);
  }

  /** Zoom about the middle of the panel that was touched last, or of the first. */
  zoom(factor) {
    const layer = this.picture.layers[this.lastPanel] ?? this.picture.panels[0];
    if (!layer) return;
    const [left, top, width, height] = layer.box;
    this.picture.zoom(layer.index, factor, { x: left + width / 2, y: top + height / 2 });
  }

  /** What a press at this point would do. */
  gestureAt(layer, at, event) {
    const reach = (REACH[event.pointerType] ?? REACH.mouse) * at.pixel;
    if (event.button === MIDDLE_BUTTON) return this.pan(layer);
    const pull = this.pull(layer, at, reach, event.shiftKey || this.resizing);
    if (pull || event.shiftKey) return pull ?? this.pan(layer);
    if (layer.camera) return this.orbit(layer);
    if (layer.name) return this.report(layer, at, reach);
    const cursor = layer.axes && cursorOf(layer);
    const turn = !cursor?.cursor && this.turn(layer, at, reach);
    return turn || (cursor ? this.scrub(layer, cursor) : this.pan(layer));
  }

  /** Drag a handle, and let Python find the sliders' values. */
  pull(layer, at, reach, pins) {
    const miss = (mark) => apart(mark.points[0], at);
    const [handle] = layer.shapes
      .filter((mark) => mark.kind === "handle" && (pins || !mark.shift) && miss(mark) < reach + 2)
      .sort((a, b) => miss(a) - miss(b));
    if (!handle) return;
    const [x, y] = handle.points[0];
    let again = false;
    const { frame, scene } = this.picture;
    const start = () => {
      if (handle.shift) this.player.play(false);
      this.picture.hold(layer);
      const pose = poseOf(layer, frame);
      this.pulled = { index: layer.index, pose, frame, cycles: scene.playback === "cycle" };
    };
    const move = (to) => {
      const place = layer.dataAt(x + to.x - at.x, y + to.y - at.y);
      this.requests.ask({ pull: [handle.name, ...place, frame], again });
      again = true;
    };
    return { cursor: "move", grips: true, start, move };
  }

  /**
   * Keep a mechanism that is being resized where it stood: once its input cannot turn fully, a
   * frame's number means another position with each new size.
   */
  keepPose() {
    const { index, pose, frame, cycles } = this.pulled ?? {};
    const [layer, { frames, playing }] = [this.picture.layers[index], this.player];
    if (layer?.limits && pose.length && frames > 1 && !playing) {
      const same = cycles && this.picture.scene.playback === "cycle" && frame < frames;
      this.player.hold(same ? frame : frameLike(layer, frames, pose));
    }
    if (this.requests.idle && !this.begun) this.pulled = null;
  }

  turn(layer, at, reach) {
    const track = trackUnder(layer, at, reach);
    if (!track) return;
    const lead = new Lead(track, this.picture.scene.playback === "cycle");
    const move = (to) => {
      if (this.player.frames !== track.length) return; // a new scene has come meanwhile
      this.player.hold(lead.towards(to, this.picture.frame));
    };
    return { cursor: "grab", grips: true, start: () => this.player.play(false), move };
  }

  scrub(layer, cursor) {
    const move = (at) => {
      if (this.player.frames !== cursor.shape[0]) return;
      this.player.hold(frameAt(layer, cursor, at, this.picture.frame));
    };
    return { cursor: cursor.cursor ? "ew-resize" : "crosshair", start: move, move };
  }

  /** Tell Python where a named panel is pressed, in the limits that it had at first. */
  report(layer, at, reach) {
    const [left, top, width, height] = layer.box;
    const move = ({ x, y }) => {
      const place = layer.dataAt(clamp(x, left, left + width), clamp(y, top, top + height));
      this.requests.ask({ drag: [layer.name, ...place] });
    };
    const near = (mark) => mark.kind === "dots" && mark.points.some((it) => apart(it, at) < reach);
    return { cursor: "crosshair", grips: layer.shapes.some(near), start: move, move };
  }

  orbit({ camera, index }) {
    const move = (at, before) => {
      camera.azimuth -= DEGREES_PER_PIXEL * (at.x - before.x);
      camera.elevation = clamp(camera.elevation + DEGREES_PER_PIXEL * (at.y - before.y), -89, 89);
      this.picture.layers[index]?.draw(this.picture.frame, true);
    };
    return { cursor: "grab", move };
  }

  pan({ index, axes }) {
    const whole = axes && !this.picture.windows[index];
    const move = (at, before) => whole || this.picture.zoom(index, 1, before, at);
    return { cursor: "", move };
  }

  /** Two fingers zoom and pan at once. */
  pinch(index) {
    const move = (at, before) => {
      const other = [...this.pointers.values()].find((each) => each !== before);
      const span = (finger) => Math.hypot(finger.x - other.x, finger.y - other.y) || 1;
      const middle = (finger) => ({ x: (finger.x + other.x) / 2, y: (finger.y + other.y) / 2 });
      this.picture.zoom(index, span(at) / span(before), middle(before), middle(at));
    };
    return { cursor: "", grips: true, move };
  }
}
