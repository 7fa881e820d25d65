// Text with indices, in HTML and in SVG.

const INDEX_SCALE = 0.75;
// An invisible character that keeps a user's name from being read as an index.
const GUARD = "\u2060";
const ruler = document.createElement("canvas").getContext("2d");

/** Text as [piece, level] pairs, the level being "", "_" or "^". */
function runs(text) {
  const parts = text.split(/([_^])\{([^{}]*)\}/);
  const pieces = [[parts[0], ""]];
  for (let i = 1; i < parts.length; i += 3) pieces.push([parts[i + 1], parts[i]], [parts[i + 2], ""]);
  return pieces.map(([piece, level]) => [piece.replaceAll(GUARD, ""), level]).filter(([it]) => it);
}

/** An HTML element. Children that are strings are added as text, never as markup. */
function html(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function richText(text) {
  return runs(text).map(([piece, level]) =>
    level ? html(level === "_" ? "sub" : "sup", {}, piece) : piece,
  );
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
