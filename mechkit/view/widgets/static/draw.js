// Draws the layers that layout.py makes, as SVG. still.py does the same with matplotlib.

function svg(tag, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const name in attributes) element.setAttribute(name, attributes[name]);
  return element;
}

/** Touching an attribute costs a repaint even when its value is the same. */
function update(element, name, value) {
  if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

const paint = (colour) => (colour ? `var(--mk-${colour})` : "none");
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const short = (value) => Math.round(value * 100) / 100;
const present = ([x, y]) => !Number.isNaN(x + y);
const ANYWHERE = [-1e6, -1e6, 2e6, 2e6];
const ruler = document.createElement("canvas").getContext("2d");

function pathData(points, closed) {
  let data = "";
  let drawing = false;
  for (const point of points) {
    if (present(point)) data += `${drawing ? "L" : "M"}${short(point[0])} ${short(point[1])}`;
    else if (drawing && closed) data += "Z";
    drawing = present(point);
  }
  return drawing && closed ? `${data}Z` : data;
}

function dotData([x, y], { outline, size }) {
  if (outline) return pathData(outline.map(([u, v]) => [x + u * size, y + v * size]), true);
  const arc = `a${size} ${size} 0 1 0`;
  return `M${short(x - size)} ${short(y)}${arc} ${2 * size} 0${arc} ${-2 * size} 0Z`;
}

/** The shaft and the head of an arrow. */
function arrowData([[x1, y1], [x2, y2]], { width }) {
  const length = Math.hypot(x2 - x1, y2 - y1);
  if (!(length > 0.5)) return ["", ""];
  const share = Math.min(6 + 2.5 * width, 0.7 * length) / length;
  const [u, v] = [(x2 - x1) * share, (y2 - y1) * share];
  const wings = [-0.33, 0.33].map((side) => [x2 - u + side * v, y2 - v - side * u]);
  return [pathData([[x1, y1], [x2 - 0.9 * u, y2 - 0.9 * v]]), pathData([[x2, y2], ...wings], true)];
}

function setText(element, text, size) {
  let [height, below, owed] = [0, 0, 0];
  const spans = runs(text).map(([piece, level]) => {
    const wanted = size * { "": 0, _: 0.25, "^": -0.42 }[level];
    const span = svg("tspan", { dy: wanted - height, dx: level === "^" ? -below : owed });
    let length = 0;
    if (level) span.setAttribute("font-size", size * INDEX_SCALE);
    if (level && text.includes("^{")) {
      ruler.font = `${size * INDEX_SCALE}px ${getComputedStyle(document.body).fontFamily}`;
      length = ruler.measureText(piece).width;
    }
    owed = level === "^" ? Math.max(below - length, 0) : 0;
    below = level === "_" ? length : 0;
    height = wanted;
    span.textContent = piece;
    return span;
  });
  element.replaceChildren(...spans);
}

function elementFor(mark) {
  const opacity = mark.opacity ?? 1;
  if (mark.kind === "text") {
    const classes = ["halo", "bold", "italic"].filter((name) => mark[name]);
    return svg("text", {
      fill: paint(mark.fill),
      "fill-opacity": opacity,
      "font-size": mark.size,
      class: classes.map((name) => `mk-${name}`).join(" "),
    });
  }
  const path = svg("path", {
    fill: paint(mark.fill),
    stroke: paint(mark.stroke),
    "stroke-width": mark.width,
    [mark.fill ? "fill-opacity" : "stroke-opacity"]: opacity,
  });
  if (mark.dash?.length) {
    path.setAttribute("stroke-dasharray", mark.dash.join(" "));
    path.setAttribute("stroke-linecap", "butt");
  }
  if (mark.kind !== "arrow") return path;
  const group = svg("g");
  group.append(path, svg("path", { fill: paint(mark.stroke), "fill-opacity": opacity }));
  return group;
}

/** Make `elements` the children of `parent`, moving as few as it can. */
function arrange(parent, elements) {
  const wanted = new Set(elements);
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  let next = parent.firstChild;
  for (const element of elements) {
    if (element === next) next = next.nextSibling;
    else parent.insertBefore(element, next);
  }
}

/** Marks with the same look can hand an element on. */
function lookOf(mark) {
  const { kind, fill, stroke, width, opacity, dash, size, halo, bold, italic, angle } = mark;
  return [kind, fill, stroke, width, opacity, dash, size, halo, bold, italic, angle].join();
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
    update(this.element, "data-limits", this.name && `${this.limits}`);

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

  contains(x, y, slack = 0) {
    const [left, top, width, height] = this.box;
    return (
      Math.abs(x - left - width / 2) <= width / 2 + slack &&
      Math.abs(y - top - height / 2) <= height / 2 + slack
    );
  }

  /** The data coordinates under a point of the picture, held inside the panel. */
  dataAt(x, y) {
    const [left, top, width, height] = this.box;
    const [x1, x2, y1, y2] = this.limits;
    return [
      x1 + clamp((x - left) / width, 0, 1) * (x2 - x1),
      y2 - clamp((y - top) / height, 0, 1) * (y2 - y1),
    ];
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

  pointsOf(mark, frame) {
    if (mark.facing?.some((vector) => dot(vector, this.eye) <= 0)) return [];
    const [frames, count, size] = mark.shape;
    const [left, top, width, height] = this.box;
    const points = [];
    mark.depth = 0;
    for (let i = 0, at = mark.at + (frame % frames) * count * size; i < count; i++, at += size) {
      const point = [this.numbers[at], this.numbers[at + 1]];
      if (this.camera) {
        point.push(this.numbers[at + 2]);
        mark.depth += dot(point, this.eye) / count;
        points.push([
          left + width / 2 + this.camera.scale * dot(point, this.right),
          top + height / 2 - this.camera.scale * dot(point, this.up),
        ]);
      } else points.push(point);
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
      if (text !== element.written) setText(element, (element.written = text), mark.size);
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
