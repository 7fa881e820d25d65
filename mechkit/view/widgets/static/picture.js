// The whole picture, and the mouse on it.

/** `onDrag(panel, x, y)` gets data coordinates. */
class Picture {
  constructor(onDrag) {
    this.element = svg("svg", { class: "mk-picture", role: "img", viewBox: "0 0 960 120" });
    this.layers = [];
    this.cameras = [];
    this.frame = 0;
    let held;
    const pointer = (event) =>
      new DOMPoint(event.clientX, event.clientY).matrixTransform(
        this.element.getScreenCTM().inverse(),
      );
    const follow = (event) => {
      if (!held) return;
      const at = pointer(event);
      const { camera, name } = held.layer;
      if (camera) {
        camera.azimuth -= 0.5 * (at.x - held.at.x);
        camera.elevation = clamp(camera.elevation + 0.5 * (at.y - held.at.y), -89, 89);
        this.layers.find((layer) => layer.camera === camera)?.draw(this.frame, true);
      } else onDrag(name, ...held.layer.dataAt(at.x, at.y));
      held.at = at;
    };
    this.element.onpointerdown = (event) => {
      const at = pointer(event);
      const layer = this.layers.find((it) => (it.camera || it.name) && it.contains(at.x, at.y));
      if (!layer || event.button !== 0) return;
      // The layer as it was when pressed: limits that change under a drag would make it run away.
      held = { layer, at };
      this.element.setPointerCapture(event.pointerId);
      event.preventDefault();
      follow(event);
    };
    this.element.onpointermove = follow;
    this.element.onlostpointercapture = () => (held = undefined);
  }

  load(scene, numbers, frame) {
    let solids = 0;
    this.layers = (scene?.layers ?? []).map((layer, i) => {
      const camera = layer.camera && (this.cameras[solids++] ??= layer.camera);
      if (camera) camera.scale = layer.camera.scale;
      return new LayerView(layer, numbers, camera, this.layers[i]);
    });
    this.show(frame, true);
    if (scene) update(this.element, "viewBox", `0 0 ${scene.width} ${scene.height}`);
    if (scene) this.element.style.maxWidth = `${1.1 * scene.width}px`;
    arrange(this.element, this.layers.map((layer) => layer.element));
    const touchable = this.layers.some((layer) => layer.camera || layer.name);
    this.element.classList.toggle("mk-touchable", touchable);
  }

  show(frame, everything = false) {
    if (frame === this.frame && !everything) return;
    this.frame = frame;
    for (const layer of this.layers) layer.draw(frame, everything);
  }
}
