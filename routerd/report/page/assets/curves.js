// The shapes of links. Each direction is an arrow from its router to the middle of the link.

const obstructed = new Set(data.obstructed);
const xy = ({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`;

function crossAt({ x, y }, reach, kind = "") {
  const side = 2 * reach;
  const d = `M${x - reach} ${y - reach}l${side} ${side}m0 ${-side}l${-side} ${side}`;
  return svg("path", { class: `cross ${kind}`, d });
}

/** On a white disc, so that it stands out among the links. */
function failureAt({ x, y }) {
  const disc = svg("circle", { cx: x, cy: y, r: 8 });
  return svg("g", { class: "failure" }, disc, crossAt({ x, y }, 3.5));
}

function diamondAt({ x, y }, reach, kind) {
  const d = `M${x} ${y - reach}l${reach} ${reach}l${-reach} ${reach}l${-reach} ${-reach}z`;
  return svg("path", { class: `stale ${kind}`, d });
}

/** A link bows to clear a router in its way, and to stand apart from the links beside it. */
class Curve {
  constructor(link, places, spacing) {
    this.start = places[link.source];
    const end = places[link.target];
    this.length = Math.hypot(end.x - this.start.x, end.y - this.start.y) || 1;
    this.x = (end.x - this.start.x) / this.length;
    this.y = (end.y - this.start.y) / this.length;
    const lane = link.ordinal - (link.bundle.length + 1) / 2;
    const detour = obstructed.has(link.number >> 1) ? 0.07 * this.length : 0;
    this.bow = (lane * spacing + detour) * (link.source < link.target ? 1 : -1);
  }

  /** The point a share of the way along, and so many pixels to the right. */
  at(share, right = 0) {
    const [along, aside] = [share * this.length, right + 4 * this.bow * share * (1 - share)];
    return {
      x: this.start.x + this.x * along - this.y * aside,
      y: this.start.y + this.y * along + this.x * aside,
    };
  }

  trace(until, right = 0, from = 0) {
    const steps = this.bow ? 8 : 1;
    const shareAt = (step) => from + ((until - from) * step) / steps;
    return Array.from({ length: steps + 1 }, (_, step) => xy(this.at(shareAt(step), right)));
  }

  line(until, right = 0) {
    return `M${this.trace(until, right).join("L")}`;
  }

  /** A line beside the link, which stops short of both ends so as not to cross the next. */
  beside(right) {
    const inset = Math.min(0.2, Math.abs(right) / this.length);
    return `M${this.trace(1 - inset, right, inset).join("L")}`;
  }

  arrow(width) {
    const neck = Math.max(0.3, 0.5 - (1.6 * width) / this.length);
    const head = [this.at(neck, 0.9 * width), this.at(0.5), this.at(neck, -0.9 * width)].map(xy);
    const [right, left] = [this.trace(neck, width / 2), this.trace(neck, -width / 2)];
    return `M${[...right, ...head, ...left.reverse()].join("L")}z`;
  }
}
