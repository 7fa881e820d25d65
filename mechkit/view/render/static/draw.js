// Draws single marks as SVG. painter.py does the same with matplotlib.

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
  if (mark.kind === "handle") {
    return svg("circle", { r: 10, class: mark.shift ? "mk-handle mk-pin" : "mk-handle" });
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
