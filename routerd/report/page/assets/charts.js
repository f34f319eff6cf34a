// Blocking and advertisements over time, with the faults marked. Both use the bins of arrivals.

const GUTTER = { left: 44, right: 8, top: 7 };
const LONG_UNITS = [[3600, "h"], [60, "min"]];
const MENDS = ["link_up", "srlg_up", "impair_end", "restart"];
const { width: binWidth, offered, blocked } = data.arrivals;
const span = data.duration || binWidth;

const binStart = (bin) => Math.min(span, bin * binWidth);
const binAt = (time) => clamp(Math.floor(time / binWidth + 1e-9), 0, offered.length - 1);

function xOf(element, time) {
  const width = element.getBoundingClientRect().width - GUTTER.left - GUTTER.right;
  return GUTTER.left + (Math.min(time, span) / span) * width;
}

function timeUnder({ currentTarget: element, clientX }) {
  const [left, right] = [xOf(element, 0), xOf(element, span)];
  return ((clientX - element.getBoundingClientRect().x - left) / (right - left)) * span;
}

/** The advertisements originated until a time, taken to be spread evenly between two samples. */
function advertisedUntil(time) {
  const next = data.advertised.findIndex(([t]) => t > time);
  if (next < 0) return data.advertised.at(-1)?.[1] ?? 0;
  if (time === 0 || next === 0) return data.advertised[0][1];
  const [[from, before], [to, after]] = data.advertised.slice(next - 1, next + 1);
  return before + ((after - before) * (time - from)) / (to - from);
}

function describeFault({ event, routers, ordinal }) {
  return `${event.replace("_", " ")}: ${routers.join(" – ")}${ordinal ? ` #${ordinal}` : ""}`;
}

class Chart {
  /** `label` words a value for the axis, and `reading` words a bin. */
  constructor(name, values, label, reading) {
    Object.assign(this, { element: byId(name), now: byId(`${name}-now`), values, label, reading });
    this.cursor = svg("line", { class: "cursor", y1: 0, y2: "100%" });
    onResize(this.element, () => this.draw());
    watch(["frame", "view"], () => this.moveCursor());
    explainOnHover(this.element, (event) => this.describe(binAt(timeUnder(event))));
    this.element.addEventListener("click", (event) => seek(timeUnder(event)));
  }

  draw() {
    const { height } = this.element.getBoundingClientRect();
    const [left, right] = [xOf(this.element, 0), xOf(this.element, span)];
    const x = (time) => left + (Math.min(time, span) / span) * (right - left);
    const top = roundUp(Math.max(...this.values) || 1, [1, 1.5, 2, 3, 4, 5, 6, 8, 10]);
    const y = (value) => height - (value / top) * (height - GUTTER.top);
    const box = (from, to, value) => ({
      x: x(from),
      y: y(value),
      width: Math.max(0, x(to) - x(from) - 1),
      height: height - y(value),
    });
    const bars = this.values.map((value, bin) => {
      const place = box(binStart(bin), binStart(bin + 1), value);
      return svg("rect", { class: "bar", "data-value": value, ...place });
    });
    refill(this.element, [
      svg("rect", { class: "warmup", ...box(0, data.warmup, top) }),
      svg("path", { class: "rule", d: `M${left} ${y(0)}H${right}M${left} ${y(top)}H${right}` }),
      svg("text", { x: left - 6, y: y(top) + 4, "text-anchor": "end" }, this.label(top)),
      svg("text", { x: left - 6, y: height - 1, "text-anchor": "end" }, "0"),
      ...bars,
      ...data.faults.flatMap((fault) => faultMarks(fault, x(fault.t), height)),
      this.cursor,
    ]);
    this.moveCursor();
  }

  moveCursor() {
    const time = isOverall() ? null : data.frames[state.frame].t;
    const x = xOf(this.element, time ?? 0);
    filled(this.cursor, { x1: x, x2: x, visibility: time === null ? "hidden" : "visible" });
    this.now.textContent = time === null ? "" : this.reading(binAt(time));
  }

  describe(bin) {
    const faults = data.faults.filter((fault) => binAt(fault.t) === bin);
    return [
      `${duration(binStart(bin))} to ${duration(binStart(bin + 1))}`,
      this.reading(bin),
      binStart(bin) < data.warmup && "Warm-up: left out of the figures",
      ...faults.slice(0, 6).map((fault) => `${duration(fault.t)}, ${describeFault(fault)}`),
      faults.length > 6 && `and ${plural(faults.length - 6, "more fault")}`,
    ];
  }
}

/** A fault points down and is black. What mends one points up and is white. */
function faultMarks(fault, x, height) {
  const isMend = MENDS.includes(fault.event);
  const d = isMend ? `M${x} 0l4 7h-8z` : `M${x} 7l4 -7h-8z`;
  const mark = svg("path", { class: isMend ? "fault-mark mend" : "fault-mark", d });
  if (data.faults.length > 30) return [mark];
  return [svg("line", { class: "fault", x1: x, x2: x, y1: 7, y2: height }), mark];
}

function drawAxis() {
  const axis = byId("axis");
  const [unit, symbol] = LONG_UNITS.find(([length]) => span >= 20 * length) ?? [1];
  const step = unit * roundUp(span / unit / 10);
  const label = (time) => (symbol ? `${rounded(time / unit)}${symbol}` : duration(time));
  const length = Math.floor(span / step + 1e-9) + 1;
  const times = Array.from({ length }, (_, tick) => tick * step);
  refill(axis, times.map((time) => svg("text", { x: xOf(axis, time), y: 34 }, label(time))));
}

const advertisingRates = offered.map((_, bin) => {
  const [from, to] = [binStart(bin), binStart(bin + 1)];
  // A daemon that crashes takes its count with it, and the total falls.
  return Math.max(0, advertisedUntil(to) - advertisedUntil(from)) / (to - from);
});
const compact = new Intl.NumberFormat("en-US", { notation: "compact" });

new Chart(
  "blocking",
  offered.map((calls, bin) => blocked[bin] / (calls || 1)),
  (share) => `${rounded(share * 100)}%`,
  (bin) => `${count(blocked[bin])} of ${plural(offered[bin], "call")}`,
);
new Chart(
  "advertisements",
  advertisingRates,
  (rate) => `${compact.format(rate)}/s`,
  (bin) => `${count(rounded(advertisingRates[bin], 3))} a second`,
);
onResize(byId("axis"), drawAxis);
