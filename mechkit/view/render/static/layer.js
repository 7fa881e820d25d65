// Draws a layer that layout.py has made, at any frame, zoom and camera.

/** Marks with the same look can hand an element on. */
function lookOf(mark) {
  const { kind, fill, stroke, width, opacity, dash, size, halo, bold, italic, angle, shift } = mark;
  return [kind, fill, stroke, width, opacity, dash, size, halo, bold, italic, angle, shift].join();
}

/**
 * One layer on the screen. `camera` is given for a 3D panel, and outlives the layer. The elements
 * of the `earlier` layer are used again, so that the browser repaints only what has changed.
 */
class LayerView {
  constructor(layer, numbers, camera, earlier) {
    Object.assign(this, layer, { numbers, camera });
    this.element = earlier?.element ?? svg("svg");
    this.backdrop = earlier?.backdrop ?? svg("rect", { fill: "transparent" });
    this.ground = earlier?.ground ?? svg("g");
    ["x", "y", "width", "height"].forEach((name, i) => {
      for (const each of [this.element, this.backdrop]) update(each, name, `${this.box[i]}`);
    });
    update(this.element, "viewBox", this.box.join(" "));
    update(this.element, "class", camera ? "mk-turnable" : this.name ? "mk-draggable" : "");
    update(this.element, "data-name", this.name);
    this.lookAt(this.limits);

    const spare = {};
    for (const { look, element } of earlier?.marks ?? []) (spare[look] ??= []).push(element);
    for (const mark of this.marks) {
      mark.look = lookOf(mark);
      mark.element = spare[mark.look]?.shift() ?? elementFor(mark);
    }
    this.shapes = this.marks.filter((mark) => mark.kind !== "text");
    this.labels = this.marks.filter((mark) => mark.kind === "text").sort((a, b) => a.free - b.free);
    this.dodging = this.labels.some((mark) => mark.free);
    arrange(this.ground, this.shapes.map((mark) => mark.element));
    arrange(this.element, [this.backdrop, this.ground, ...this.labels.map((mark) => mark.element)]);
  }

  /** Show this part of a flat panel: [x at the left, x at the right, y below, y above]. */
  lookAt(limits) {
    this.shown = limits;
    this.stretch = [1, 0, 1, 0]; // x and y are multiplied and shifted by these
    if (limits && limits !== this.limits) {
      const [left, top, width, height] = this.box;
      let [x1, x2, y1, y2] = limits;
      if (this.equal) {
        const half = (Math.sign(y2 - y1) * Math.abs(x2 - x1) * height) / width / 2;
        [y1, y2] = [(y1 + y2) / 2 - half, (y1 + y2) / 2 + half];
      }
      const [u1, u2, v1, v2] = this.limits;
      const [across, down] = [(u2 - u1) / (x2 - x1), (v2 - v1) / (y2 - y1)];
      const corner = [left + (width * (u1 - x1)) / (x2 - x1), top + (height * (y2 - v2)) / (y2 - y1)];
      this.stretch = [across, corner[0] - across * left, down, corner[1] - down * top];
      this.shown = [x1, x2, y1, y2];
    }
    update(this.element, "data-limits", `${this.shown ?? ""}`);
  }

  contains(x, y, slack = 0) {
    const [left, top, width, height] = this.box;
    return (
      Math.abs(x - left - width / 2) <= width / 2 + slack &&
      Math.abs(y - top - height / 2) <= height / 2 + slack
    );
  }

  /** The data coordinates under a point of the picture. */
  dataAt(x, y) {
    const [left, top, width, height] = this.box;
    const [x1, x2, y1, y2] = this.shown;
    return [x1 + ((x - left) / width) * (x2 - x1), y2 - ((y - top) / height) * (y2 - y1)];
  }

  /** Draw a frame. Unless `everything` is set, only what moves is touched. */
  draw(frame, everything) {
    if (this.camera && everything) this.aim();
    let moved = false;
    for (const mark of this.marks) {
      if (!everything && mark.shape[0] === 1) continue;
      moved = true;
      mark.points = this.pointsOf(mark, frame);
      if (mark.kind === "path") update(mark.element, "d", pathData(mark.points, mark.fill));
      if (mark.kind === "dots") {
        const dots = mark.points.filter(present).map((point) => dotData(point, mark));
        update(mark.element, "d", dots.join(""));
      }
      if (mark.kind === "handle") {
        const [x, y] = present(mark.points[0]) ? mark.points[0] : ANYWHERE;
        update(mark.element, "cx", `${short(x)}`);
        update(mark.element, "cy", `${short(y)}`);
        update(mark.element, "data-name", mark.name);
      }
      if (mark.kind === "arrow") {
        const parts = mark.points.length ? arrowData(mark.points, mark) : ["", ""];
        parts.forEach((data, i) => update(mark.element.children[i], "d", data));
      }
    }
    if (this.camera && moved) this.sortByDepth();
    this.drawLabels(frame);
  }

  aim() {
    const turn = (this.camera.azimuth * Math.PI) / 180;
    const tilt = (this.camera.elevation * Math.PI) / 180;
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    this.right = [-sin, cos, 0];
    this.up = [-Math.sin(tilt) * cos, -Math.sin(tilt) * sin, Math.cos(tilt)];
    this.eye = [Math.cos(tilt) * cos, Math.cos(tilt) * sin, Math.sin(tilt)].map((v) => v + 1e-9);
  }

  /** Where a mark's point number `index` is on the screen at a frame, in a flat layer. */
  pointOf(mark, frame, index) {
    const [frames, count] = mark.shape;
    const at = mark.at + 2 * ((frame % frames) * count + index);
    const [across, right, down, lower] = this.stretch;
    return [this.numbers[at] * across + right, this.numbers[at + 1] * down + lower];
  }

  pointsOf(mark, frame) {
    const [frames, count] = mark.shape;
    const points = [];
    if (!this.camera) {
      for (let i = 0; i < count; i++) points.push(this.pointOf(mark, frame, i));
      return points;
    }
    if (mark.facing?.some((vector) => dot(vector, this.eye) <= 0)) return points;
    const [left, top, width, height] = this.box;
    const scale = this.camera.scale * this.camera.zoom;
    mark.depth = 0;
    for (let i = 0, at = mark.at + (frame % frames) * count * 3; i < count; i++, at += 3) {
      const point = [this.numbers[at], this.numbers[at + 1], this.numbers[at + 2]];
      mark.depth += dot(point, this.eye) / count;
      points.push([
        left + width / 2 + scale * (this.camera.right + dot(point, this.right)),
        top + height / 2 + scale * (this.camera.down - dot(point, this.up)),
      ]);
    }
    return points;
  }

  sortByDepth() {
    const depth = (mark) => {
      if (mark.kind === "path" && mark.fill) return mark.depth || 0;
      return mark.back ? -1e9 : 1e9;
    };
    const sorted = [...this.shapes].sort((a, b) => depth(a) - depth(b));
    arrange(this.ground, sorted.map((mark) => mark.element));
  }

  drawLabels(frame) {
    const lines = [];
    const boxes = [];
    for (const { kind, points, weight, fill, size } of this.dodging ? this.shapes : []) {
      if (kind === "dots") boxes.push(...points.filter(present).map(([x, y]) => [x, y, size, size]));
      for (let i = fill ? 0 : 1; weight && i < points.length; i++) {
        const [from, to] = [points.at(i - 1), points[i]];
        if (present(from) && present(to)) lines.push([from[0], from[1], to[0], to[1], weight]);
      }
    }
    for (const mark of this.labels) {
      const { element, texts } = mark;
      const at = mark.points[0];
      const shown = at && present(at) && (!this.limits || this.contains(...at, 1));
      update(element, "display", shown ? "inline" : "none");
      if (!shown) continue;
      const text = texts[frame % texts.length];
      if (text !== element.written) setText(element, (element.written = text), mark);
      // A label's sides follow its points in the buffer.
      const side = mark.at + mark.shape[0] * mark.shape[2] + 2 * (frame % mark.leans);
      const lean = this.numbers.subarray(side, side + 2);
      const box = placeLabel(mark, at, lean, mark.angle ? ANYWHERE : this.box, lines, boxes);
      const [x, y, half, , align] = box;
      if (mark.angle) update(element, "transform", `rotate(${-mark.angle} ${at[0]} ${at[1]})`);
      else boxes.push(box);
      update(element, "x", `${short(x - align * half)}`);
      update(element, "y", `${short(y + 0.35 * mark.size)}`);
      update(element, "text-anchor", ["end", "middle", "start"][align + 1]);
    }
  }
}
