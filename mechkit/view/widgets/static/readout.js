// The values of the curves under the pointer.

const FIGURES = 4;
// Below this share of an axis a value is only the rounding of its pixels.
const NOISE = 1e-5;
// Layout cuts coordinates to this many pixels, so a point there has lost its value.
const CUT_OFF = 1e5;

/** The point of a curve above or below `x` that is nearest to the height `y`. */
function crossing(points, x, y) {
  let best;
  for (let i = 1; i < points.length; i++) {
    const [[x1, y1], [x2, y2]] = [points[i - 1], points[i]];
    const lost = !(Math.max(Math.abs(y1), Math.abs(y2)) < CUT_OFF);
    if (lost || !((x - x1) * (x - x2) <= 0) || x1 === x2) continue;
    const height = y1 + ((x - x1) * (y2 - y1)) / (x2 - x1);
    if (!best || Math.abs(height - y) < Math.abs(best[1] - y)) best = [x, height];
  }
  return best;
}

class CurveReadout {
  constructor(picture, decimalMark) {
    Object.assign(this, { picture, decimalMark });
    this.element = html("div", { className: "mk-tip", role: "tooltip", hidden: true });
  }

  hide() {
    if (this.element.hidden) return;
    this.element.hidden = true;
    this.picture.spots.replaceChildren();
  }

  /** Read every curve that has a name, and the nearest of those that have none. */
  show(layer, at) {
    if (!layer?.readable) return this.hide();
    const x = this.nearestSample(layer, at);
    const read = layer.shapes
      .filter((mark) => mark.curve !== undefined)
      .map((mark) => ({ mark, point: crossing(mark.points, x, at.y) }))
      .filter(({ point }) => point);
    const [nameless] = read
      .filter(({ mark }) => !mark.curve)
      .sort((a, b) => apart(a.point, at) - apart(b.point, at));
    const shown = read.filter((each) => each.mark.curve || each === nameless);
    if (!shown.length) return this.hide();

    const [x1, x2, y1, y2] = layer.shown;
    const [xlabel, ylabel] = layer.axes;
    const lines = [this.line(xlabel || "x", layer.dataAt(x, 0)[0], x2 - x1, "ink")];
    for (const { mark, point } of shown) {
      lines.push(this.line(mark.curve || ylabel || "y", layer.dataAt(...point)[1], y2 - y1, mark.stroke));
    }
    this.element.replaceChildren(...lines);
    const rings = shown.filter(({ point }) => layer.contains(...point, 1));
    this.picture.spots.replaceChildren(
      ...rings.map(({ point: [cx, cy] }) => svg("circle", { cx, cy, r: 4.5 })),
    );
    this.element.hidden = false;
    this.place(at);
  }

  /** The x of the frame that a click would choose, if one is close: its values are exact. */
  nearestSample(layer, at) {
    const cursor = cursorOf(layer);
    if (!cursor?.cursor) return at.x;
    const [x] = layer.pointOf(cursor, frameAt(layer, cursor, at, this.picture.frame), 0);
    return Math.abs(x - at.x) < 5 ? x : at.x;
  }

  line(name, value, span, colour) {
    const digits = clamp(Math.floor(-Math.log10(Math.abs(span) * NOISE)), 0, 100);
    const rounded = Number(Number(value.toFixed(digits)).toPrecision(FIGURES));
    const text = `${rounded}`.replace(".", this.decimalMark).replace("-", "−");
    const line = html("div", {}, ...richText(name), ": ", html("strong", {}, text));
    line.style.color = paint(colour);
    return line;
  }

  /** Above the pointer, where a finger does not hide it, and inside the picture. */
  place(at) {
    const { element } = this;
    const stage = element.parentElement.getBoundingClientRect();
    const { x, y } = new DOMPoint(at.x, at.y).matrixTransform(this.picture.element.getScreenCTM());
    const above = y - stage.top - element.offsetHeight - 18;
    element.style.left = `${clamp(x - stage.left + 14, 0, stage.width - element.offsetWidth)}px`;
    element.style.top = `${above < 0 ? y - stage.top + 22 : above}px`;
  }
}
