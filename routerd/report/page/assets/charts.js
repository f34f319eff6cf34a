// Crankbacks, blocking and advertisements over time, in the bins of arrivals. A chart that would be
// empty is left out, and so is that of crankbacks if each has its own mark.

const GUTTER = { left: 52, right: 8, top: 7 };
const LONG_UNITS = [[3600, "h"], [60, "min"]];
const MOST_FAULT_LINES = 30;
const faults = data.moments.filter(({ kind }) => kind === "fault" || kind === "mend");
const { width: binWidth, offered, blocked } = data.arrivals;
const span = data.duration || binWidth;

const binStart = (bin) => Math.min(span, bin * binWidth);
const binAt = (time) => clamp(Math.floor(time / binWidth + 1e-9), 0, offered.length - 1);

function xOf(element, time) {
  const width = element.getBoundingClientRect().width - GUTTER.left - GUTTER.right;
  return GUTTER.left + (clamp(time, 0, span) / span) * width;
}

function timeUnder({ currentTarget: element, clientX }) {
  const [left, right] = [xOf(element, 0), xOf(element, span)];
  return ((clientX - element.getBoundingClientRect().x - left) / (right - left)) * span;
}

/** A counter at a time, from its samples. It is taken to grow evenly between two of them. */
function countedUntil(samples, time) {
  const next = samples.findIndex(([t]) => t > time);
  if (next < 0) return samples.at(-1)?.[1] ?? 0;
  if (time === 0 || next === 0) return samples[0][1];
  const [[from, before], [to, after]] = samples.slice(next - 1, next + 1);
  return before + ((after - before) * (time - from)) / (to - from);
}

class Chart {
  /** `label` words a value for the axis, and `reading` words a bin. */
  constructor(name, values, label, reading) {
    Object.assign(this, { element: byId(name), now: byId(`${name}-now`), values, label, reading });
    if (!values.some(Boolean)) return;
    this.element.parentElement.hidden = false;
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
      svg("text", { x: left - 6, y: y(top) + 6, "text-anchor": "end" }, this.label(top)),
      ...bars,
      ...(faults.length > MOST_FAULT_LINES ? [] : faults).map(({ t }) =>
        svg("line", { class: "fault", x1: x(t), x2: x(t), y1: 0, y2: height }),
      ),
      this.cursor,
    ]);
    this.moveCursor();
  }

  moveCursor() {
    const time = timeShown();
    const x = xOf(this.element, time ?? 0);
    filled(this.cursor, { x1: x, x2: x, visibility: time === null ? "hidden" : "visible" });
    this.now.textContent = time === null ? "" : this.reading(binAt(time));
  }

  describe(bin) {
    return [
      `${duration(binStart(bin))} to ${duration(binStart(bin + 1))}`,
      this.reading(bin),
      binStart(bin) < data.warmup && "Warm-up: left out of the figures",
    ];
  }
}

function drawAxis() {
  const axis = byId("axis");
  const [unit, symbol] = LONG_UNITS.find(([length]) => span >= 20 * length) ?? [1];
  const most = clamp((xOf(axis, span) - GUTTER.left) / (52 * textScale()), 2, 10);
  const step = unit * roundUp(span / unit / most);
  const label = (time) => (symbol ? `${rounded(time / unit)}${symbol}` : duration(time));
  const length = Math.floor(span / step + 1e-9) + 1;
  const times = Array.from({ length }, (_, tick) => tick * step);
  refill(axis, times.map((time) => svg("text", { x: xOf(axis, time), y: "90%" }, label(time))));
}

function chartRate(name, samples) {
  const rates = offered.map((_, bin) => {
    const [from, to] = [binStart(bin), binStart(bin + 1)];
    // A daemon that crashes takes its count with it, and the total falls.
    return Math.max(0, countedUntil(samples, to) - countedUntil(samples, from)) / (to - from);
  });
  const compact = new Intl.NumberFormat("en-US", { notation: "compact" });
  const reading = (bin) => `${count(rounded(rates[bin], 3))} a second`;
  new Chart(name, rates, (rate) => `${compact.format(rate)}/s`, reading);
}

const marked = data.moments.filter(({ kind }) => kind === "crankback").length;
const areCrankbacksMarked = data.cranked_back.every(([, total]) => total <= marked);
if (!areCrankbacksMarked) chartRate("crankbacks", data.cranked_back);
chartRate("advertisements", data.advertised);
new Chart(
  "blocking",
  offered.map((calls, bin) => blocked[bin] / (calls || 1)),
  (share) => `${rounded(share * 100)}%`,
  (bin) => `${count(blocked[bin])} of ${plural(offered[bin], "call")}`,
);
onResize(byId("axis"), drawAxis);
