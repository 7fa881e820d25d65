// The whole picture, and how the reader has zoomed, moved and turned its panels.

// A picture is not shrunk below this share of its width, or its labels could not be read.
const SMALLEST_SHARE = 0.75;
const LARGEST_ZOOM = 50;
const SMALLEST_ZOOM = 0.3;

/** Whether two layers show the same thing, so that a zoom on one makes sense on the other. */
function alike(layer, earlier) {
  if (!layer.home || !earlier?.home || `${layer.axes}` !== `${earlier.axes}`) return false;
  const growth = (layer.home[1] - layer.home[0]) / (earlier.home[1] - earlier.home[0]);
  return growth > 1 / 2 && growth < 2;
}

/** `onLook(plot)` is called after a zoom or a pan. A plot needs Python for its new ticks. */
class Picture {
  constructor(onLook) {
    this.element = svg("svg", { class: "mk-picture", role: "img" });
    this.spots = svg("g", { class: "mk-spots" }); // rings on the curves that are being read
    Object.assign(this, { onLook, layers: [], cameras: [], windows: {}, frame: 0 });
  }

  load(scene, numbers, frame) {
    let solids = 0;
    this.scene = scene;
    this.layers = (scene?.layers ?? []).map((layer, index) => {
      const camera = layer.camera && (this.cameras[solids++] ??= { ...layer.camera });
      if (camera) camera.scale = layer.camera.scale;
      const view = Object.assign(new LayerView(layer, numbers, camera, this.layers[index]), { index });
      if (this.windows[index] && !this.windows[index].held && !alike(layer, this.layers[index])) {
        delete this.windows[index];
        if (layer.axes) queueMicrotask(() => this.onLook(true));
      }
      if (this.windows[index] && layer.limits && !layer.axes) view.lookAt(this.windows[index].limits);
      return view;
    });
    this.show(frame, true);
    if (scene) {
      update(this.element, "viewBox", `0 0 ${scene.width} ${scene.height}`);
      this.element.style.maxWidth = `${1.1 * scene.width}px`;
      this.element.style.minWidth = `${SMALLEST_SHARE * scene.width}px`;
    }
    arrange(this.element, [...this.layers.map((layer) => layer.element), this.spots]);
  }

  show(frame, everything = false) {
    if (frame === this.frame && !everything) return;
    this.frame = frame;
    for (const layer of this.layers) layer.draw(frame, everything);
  }

  get panels() {
    return this.layers.slice(1);
  }

  /** Where an event is, in the picture's own pixels. `pixel` is the size of the screen's. */
  locate(event) {
    const inverse = this.element.getScreenCTM().inverse();
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(inverse);
    return { x, y, pixel: inverse.a };
  }

  /** The windows by their layer's index, as Python takes them. */
  limits(wanted = () => true) {
    const entries = Object.entries(this.windows).filter(([i]) => this.layers[i] && wanted(this.layers[i]));
    return Object.fromEntries(entries.map(([index, { limits }]) => [index, limits]));
  }

  get zoomed() {
    const moved = ({ zoom, right, down }) => zoom !== 1 || right || down;
    return Object.values(this.windows).some((each) => !each.held) || this.cameras.some(moved);
  }

  /** Magnify a panel by `factor` about the point `from`, and carry that point to `to`. */
  zoom(index, factor, from, to = from) {
    const layer = this.layers[index];
    if (!layer) return;
    if (layer.camera) this.zoomSolid(layer, factor, from, to);
    else this.zoomFlat(layer, factor, from, to);
    if (!layer.axes) layer.draw(this.frame, true);
    this.onLook(Boolean(layer.axes));
  }

  zoomSolid({ camera, box: [left, top, width, height] }, factor, from, to) {
    const before = camera.scale * camera.zoom;
    camera.zoom = clamp(camera.zoom * factor, SMALLEST_ZOOM, LARGEST_ZOOM);
    const after = camera.scale * camera.zoom;
    const [x, y] = [left + width / 2, top + height / 2];
    camera.right += (to.x - x) / after - (from.x - x) / before;
    camera.down += (to.y - y) / after - (from.y - y) / before;
  }

  zoomFlat(layer, factor, from, to) {
    const { index, home, axes } = layer;
    const [left, top, width, height] = layer.box;
    const [x1, x2, y1, y2] = (axes && this.windows[index]?.limits) || (axes ? home : layer.shown);
    const level = (home[1] - home[0]) / (x2 - x1);
    const wanted = clamp(level * factor, axes ? 1 : SMALLEST_ZOOM, LARGEST_ZOOM);
    const along = (low, high, taken, put) => {
      const span = ((high - low) * level) / wanted;
      const start = low + taken * (high - low) - put * span;
      return [start, start + span];
    };
    const limits = [
      ...along(x1, x2, (from.x - left) / width, (to.x - left) / width),
      ...along(y1, y2, 1 - (from.y - top) / height, 1 - (to.y - top) / height),
    ];
    if (axes && wanted < 1.001) delete this.windows[index];
    else this.windows[index] = { limits };
    if (!axes) layer.lookAt(limits);
  }

  /** Keep a panel's scale while its mechanism is resized, or the point would leave the hand. */
  hold({ index, shown }) {
    this.windows[index] ??= { limits: shown, held: true };
  }

  /** Fit the panels that were only held, or with `all` undo every zoom and pan. */
  release(all) {
    for (const layer of this.panels) {
      if (all && layer.camera) Object.assign(layer.camera, { zoom: 1, right: 0, down: 0 });
      else if (!this.windows[layer.index] || !(all || this.windows[layer.index].held)) continue;
      delete this.windows[layer.index];
      layer.lookAt(layer.limits);
      layer.draw(this.frame, true);
      this.onLook(Boolean(layer.axes));
    }
  }
}
