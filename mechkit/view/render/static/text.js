// Text with indices, in HTML and in SVG.

const INDEX_SCALE = 0.75;
const LEVELS = { "": 0, _: 0.25, "^": -0.42 };
// Fonts set this combining arrow too low for a capital, so a small "→" is drawn for it.
const VECTOR = "\u20d7";
const ARROW_SCALE = 0.7;
const ARROW_RISE = { small: 0.54, capital: 0.72 };
// An invisible character that keeps a user's name from being read as an index.
const GUARD = "\u2060";
const ruler = document.createElement("canvas").getContext("2d");
// Read once: asking for a style while the picture changes makes the browser restyle the page.
let pageFont;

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

/** The runs of a text, with each vector's arrow as [arrow, level, the letter under it]. */
function withArrows(text) {
  return runs(text).flatMap(([piece, level]) => {
    if (level) return [[piece, level]];
    const parts = piece.split(VECTOR);
    const arrowAfter = (part, i) => (i < parts.length - 1 ? [["→", "", part.at(-1) ?? " "]] : []);
    return parts.flatMap((part, i) => [[part, ""], ...arrowAfter(part, i)]).filter(([it]) => it);
  });
}

/** Write into an SVG text. Each span is placed from the end of the one before. */
function setText(element, text, { size, bold }) {
  const measure = (piece, scale) => {
    pageFont ??= getComputedStyle(document.body).fontFamily;
    ruler.font = `${bold ? 600 : 400} ${size * scale}px ${pageFont}`;
    return ruler.measureText(piece).width;
  };
  // The pen's height, the width of a subscript that a superscript may stand over, and how far
  // the pen has been left behind the end of the text.
  let [height, below, owed] = [0, 0, 0];
  const spans = withArrows(text).map(([piece, level, letter]) => {
    let [scale, wanted, dx] = [level ? INDEX_SCALE : 1, size * LEVELS[level], owed];
    const length = level && text.includes("^{") ? measure(piece, scale) : 0;
    owed = 0;
    if (level === "^") [dx, owed] = [dx - below, Math.max(below - length, 0)];
    if (letter) {
      const [under, over] = [measure(letter, 1), measure(piece, ARROW_SCALE)];
      const rise = letter === letter.toUpperCase() ? ARROW_RISE.capital : ARROW_RISE.small;
      [scale, wanted, dx, owed] = [ARROW_SCALE, -size * rise, -(under + over) / 2, (under - over) / 2];
    }
    const span = svg("tspan", { dy: wanted - height, dx });
    if (scale !== 1) span.setAttribute("font-size", size * scale);
    span.textContent = piece;
    [height, below] = [wanted, level === "_" ? length : 0];
    return span;
  });
  element.replaceChildren(...spans);
}
