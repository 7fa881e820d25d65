// Where a label goes. The scripts are joined into one module, so they need no imports.

// A free label tries these turns from its own side, in steps of 30°, and then again further out.
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6];
const FURTHER = [0, 10];

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** How much of a segment lies in the box with centre (x, y) and half sizes (w, h). */
function lengthInside([x1, y1, x2, y2], x, y, w, h) {
  const dx = x2 - x1 + 1e-9;
  const dy = y2 - y1 + 1e-9;
  const [a, b, c, d] = [(x - w - x1) / dx, (x + w - x1) / dx, (y - h - y1) / dy, (y + h - y1) / dy];
  const enter = Math.max(Math.min(a, b), Math.min(c, d), 0);
  const leave = Math.min(Math.max(a, b), Math.max(c, d), 1);
  return leave > enter ? (leave - enter) * Math.hypot(dx, dy) : 0;
}

/**
 * A label's box as [x, y, half width, half height, alignment]. `lines` are [x1, y1, x2, y2, weight]
 * and `boxes` are dots and the labels placed so far. labels.py is its twin.
 */
function placeLabel(mark, [x, y], lean, [left, top, width, height], lines, boxes) {
  const w = mark.room / 2;
  const h = mark.size * 0.55;
  const boxAt = (dx, dy, gap) => [
    clamp(x + dx * gap + clamp(1.4 * dx, -1, 1) * w, left + w, left + width - w),
    clamp(y + dy * gap + clamp(1.4 * dy, -1, 1) * h, top + h, top + height - h),
    w,
    h,
    Math.trunc(clamp(1.4 * dx, -1, 1)),
  ];
  if (!mark.free) return boxAt(lean[0], lean[1], mark.gap);

  const reachX = 2 * w + mark.gap + 12;
  const reachY = 2 * h + mark.gap + 12;
  const near = lines.filter(
    (line) =>
      Math.min(line[0], line[2]) < x + reachX &&
      Math.max(line[0], line[2]) > x - reachX &&
      Math.min(line[1], line[3]) < y + reachY &&
      Math.max(line[1], line[3]) > y - reachY,
  );
  let best;
  let lowest = Infinity;
  for (const further of FURTHER) {
    for (const turn of TURNS) {
      let cost = 0.4 * Math.abs(turn) + 0.5 * further;
      if (cost >= lowest) continue;
      const angle = Math.atan2(lean[1], lean[0]) + (turn * Math.PI) / 6;
      const box = boxAt(Math.cos(angle), Math.sin(angle), mark.gap + further);
      for (const other of boxes) {
        const across = w + other[2] + 1 - Math.abs(box[0] - other[0]);
        const down = h + other[3] + 1 - Math.abs(box[1] - other[1]);
        if (across > 0 && down > 0) cost += 0.5 * across * down;
      }
      for (const line of near) cost += line[4] * lengthInside(line, box[0], box[1], w + 1, h + 1);
      if (cost < lowest) [best, lowest] = [box, cost];
    }
  }
  return best;
}
