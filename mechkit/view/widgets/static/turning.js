// Which frame the hand means. All frames are in the browser, so this needs no mechanics.

// In pixels: a point that moves less between two frames stands still ...
const STANDING = 0.3;
// ... and one that never gets further than this from where it is held is a pivot.
const SHORTEST_TRACK = 4;

const apart = ([x, y], at) => Math.hypot(x - at.x, y - at.y);
const moves = (mark) => mark.shape[0] > 1;

/** How far a point is from a segment, and at which share of its length it is nearest. */
function toSegment([x1, y1], [x2, y2], at) {
  const [dx, dy] = [x2 - x1, y2 - y1];
  const share = clamp(((at.x - x1) * dx + (at.y - y1) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return [apart([x1 + share * dx, y1 + share * dy], at), share];
}

function encloses(corners, { x, y }) {
  let inside = false;
  corners.forEach(([x2, y2], i) => {
    const [x1, y1] = corners.at(i - 1);
    if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) inside = !inside;
  });
  return inside;
}

/**
 * The moving points within `reach` of the hand, the likeliest first. Each is given in the axes of
 * two points of its mark, as [rank, mark, first, second, along, across].
 */
function pointsUnder(layer, at, reach) {
  const found = [];
  for (const mark of layer.shapes.filter((each) => moves(each) && each.opacity)) {
    const { points, kind } = mark;
    points.forEach((point, i) => {
      if (kind === "dots") {
        const miss = apart(point, at);
        if (miss < reach) found.push([miss - reach, mark, i, i, 0, 0]);
      } else if (i) {
        const [miss, share] = toSegment(points[i - 1], point, at);
        // A bold line is a link; thin ones and arrows only say something about it.
        const minor = kind === "arrow" || mark.width < 2;
        if (miss < reach) found.push([miss + reach * minor, mark, i - 1, i, share, 0]);
      }
    });
    if (kind === "path" && mark.fill && encloses(points, at)) {
      const [[x1, y1], [x2, y2]] = points;
      const [dx, dy, x, y] = [x2 - x1, y2 - y1, at.x - x1, at.y - y1];
      const square = dx * dx + dy * dy;
      found.push([reach, mark, 0, 1, (x * dx + y * dy) / square, (y * dx - x * dy) / square]);
    }
  }
  return found.sort((a, b) => a[0] - b[0]);
}

/** Where the moving point under the hand is at every frame, if there is such a point. */
function trackUnder(layer, at, reach) {
  for (const [, mark, first, second, along, across] of pointsUnder(layer, at, reach)) {
    const track = Array.from({ length: mark.shape[0] }, (_each, frame) => {
      const [[x1, y1], [x2, y2]] = [first, second].map((i) => layer.pointOf(mark, frame, i));
      const [dx, dy] = [x2 - x1, y2 - y1];
      return [x1 + along * dx - across * dy, y1 + along * dy + across * dx];
    });
    const [x, y] = track.find(present) ?? [];
    if (track.some((point) => apart(point, { x, y }) > SHORTEST_TRACK)) return track;
  }
}

/**
 * Leads a point along its track, through neighbouring frames only, so that the mechanism never
 * jumps. At the end of a stroke both ways lead back, and the input keeps the way it was going.
 */
class Lead {
  constructor(track, cycles) {
    Object.assign(this, { track, cycles, way: 1 });
  }

  /** The frame at which the point, starting from `frame`, has come nearest to the hand. */
  towards(at, frame) {
    for (const way of [this.way, -this.way]) {
      let reached = frame;
      for (let next; (next = this.after(reached, way)) !== undefined; reached = next) {
        if (!(apart(this.track[next], at) < apart(this.track[reached], at))) break;
      }
      if (reached !== frame) {
        this.way = way;
        return reached;
      }
    }
    return frame;
  }

  /** The next frame at which the point is somewhere else. Gaps and dwells are stepped over. */
  after(frame, way) {
    const count = this.track.length;
    const [x, y] = this.track[frame];
    for (let step = 1; step < count; step++) {
      const next = this.cycles ? (frame + way * step + count) % count : frame + way * step;
      if (next < 0 || next >= count) return;
      if (apart(this.track[next], { x, y }) > STANDING) return next;
    }
  }
}

/** What shows the frame on a plot: its upright cursor, or else a moving dot. */
function cursorOf(layer) {
  const dot = (mark) => mark.kind === "dots" && moves(mark);
  return layer.shapes.find((mark) => mark.cursor) ?? layer.shapes.find(dot);
}

/** The frame at which a plot's cursor is nearest to the hand; among equals, the nearest to `now`. */
function frameAt(layer, cursor, at, now) {
  let [best, lowest] = [now, Infinity];
  for (let frame = 0; frame < cursor.shape[0]; frame++) {
    const point = layer.pointOf(cursor, frame, 0);
    const miss = cursor.cursor ? Math.abs(point[0] - at.x) : apart(point, at);
    const cost = miss + 1e-4 * Math.abs(frame - now);
    if (cost < lowest) [best, lowest] = [frame, cost];
  }
  return best;
}

/** Where a layer's moving dots are at a frame, in data coordinates. */
function poseOf(layer, frame) {
  const dots = layer.shapes.filter((mark) => mark.kind === "dots" && moves(mark));
  return dots.map((mark) => layer.dataAt(...layer.pointOf(mark, frame, 0)));
}

/** The frame, of `count`, at which a layer is most like a pose of an earlier scene. */
function frameLike(layer, count, pose) {
  const misses = Array.from({ length: count }, (_each, frame) =>
    poseOf(layer, frame).reduce((sum, [x, y], i) => sum + (apart(pose[i] ?? [], { x, y }) || 0), 0),
  );
  return misses.indexOf(Math.min(...misses));
}
