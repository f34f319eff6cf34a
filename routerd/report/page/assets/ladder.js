// A call's ladder diagram: a rail for each router, and a rung for each message or remark.

const RUNG_HEIGHT = 19;
const LINE_HEIGHT = 13;
const FIRST_RAIL = 84;
const RAIL_GAP = { least: 52, most: 150 };
const TROUBLE = [
  "crankback", "broken", "repair", "preempt", "preempted", "unprotected",
  "call_broken", "call_blocked", "call_dropped", "call_down",
];
const SUCCESS = ["confirm", "call_up", "move", "switch", "standby"];

/** The rails' names, which stay in view, and the diagram. `pixels` is the width to fill. */
function ladder({ rails, rungs }, pixels) {
  const room = pixels / textScale();
  const gap = clamp((room - FIRST_RAIL - 44) / (rails.length - 1), RAIL_GAP.least, RAIL_GAP.most);
  const xs = rails.map((_, rail) => FIRST_RAIL + rail * gap);
  const width = Math.max(room, xs.at(-1) + 44);
  let height = 0;
  const steps = rungs.map(([age, rail, kind, detail], row) => {
    const y = height + RUNG_HEIGHT - 5;
    const isRemark = typeof detail === "string";
    const tone = TROUBLE.includes(kind) ? "bad" : SUCCESS.includes(kind) ? "good" : "";
    const shapes = isRemark
      ? remark(xs[rail], y, detail, tone, width)
      : message(xs[rail], xs[detail], y, kind);
    height += RUNG_HEIGHT + (isRemark ? (shapes.length - 2) * LINE_HEIGHT + 2 : 0);
    const isNewTime = age !== rungs[row - 1]?.[0];
    const place = { class: "time", x: FIRST_RAIL - 12, y: y + 4 };
    const time = svg("text", place, `+${duration(age / 1e6)}`);
    return svg("g", { class: `rung ${tone}` }, ...shapes, ...(isNewTime ? [time] : []));
  });
  height += RUNG_HEIGHT;
  const lines = xs.map((x) => svg("line", { class: "rail", x1: x, x2: x, y1: 0, y2: height }));
  const diagram = svg("svg", { id: "ladder", ...sized(width, height) }, ...lines, ...steps);
  return [railNames(rails, xs, gap, width), diagram];
}

function sized(width, height) {
  const scale = textScale();
  return { viewBox: `0 0 ${width} ${height}`, width: width * scale, height: height * scale };
}

/** Names that would touch take two rows in turn. */
function railNames(rails, xs, gap, width) {
  const rows = rails.some((name) => textWidth(name) > gap - 12) ? 2 : 1;
  const names = rails.map((name, rail) => {
    const place = { x: xs[rail], y: 14 + (rail % rows) * LINE_HEIGHT, "text-anchor": "middle" };
    const room = Math.min(rows * gap, 2 * xs[rail], 2 * (width - xs[rail]));
    const share = (room - 8) / (textWidth(name) * BOLD);
    const text = shortened(name, Math.max(3, Math.floor(name.length * share)));
    return svg("text", place, text, svg("title", {}, name));
  });
  return svg("svg", { id: "rails", ...sized(width, 6 + rows * LINE_HEIGHT) }, ...names);
}

function message(from, to, y, text) {
  const back = from < to ? -6 : 6;
  return [
    svg("text", { x: (from + to) / 2, y: y - 1, "text-anchor": "middle" }, text),
    svg("path", { class: "arrow", d: `M${from} ${y + 3}H${to}` }),
    svg("path", { class: "arrow", d: `M${to + back} ${y}l${-back} 3l${back} 3` }),
  ];
}

/** A mark on a rail, and lines of text: on its right, unless its left has far more room. */
function remark(x, y, text, tone, width) {
  const [left, right] = [x - FIRST_RAIL, width - x - 12];
  const isOnRight = textWidth(text) <= right || 2 * right >= left;
  const place = { x: x + (isOnRight ? 9 : -9), "text-anchor": isOnRight ? "start" : "end" };
  const lines = wrapped(text, isOnRight ? right : left);
  return [
    tone === "bad" ? crossAt({ x, y }, 3.5) : svg("circle", { cx: x, cy: y, r: 3.5 }),
    ...lines.map((line, row) => svg("text", { ...place, y: y + 4 + row * LINE_HEIGHT }, line)),
  ];
}

function wrapped(text, width) {
  const lines = [];
  for (const word of text.split(/(?<= )/)) {
    if (lines.length && textWidth(lines.at(-1) + word) <= width) lines.push(lines.pop() + word);
    else lines.push(word);
  }
  return lines;
}
