// A call's ladder diagram: a rail for each router, and a rung for each message or remark.

const RUNG_HEIGHT = 19;
const LINE_HEIGHT = 13;
const FIRST_RAIL = 84;
const LEAST_RAIL_GAP = 44;
const TROUBLE = ["crankback", "broken", "repair", "call_broken", "call_blocked", "call_dropped"];
const SUCCESS = ["confirm", "call_up"];

/** The rails' names, which stay in view, and the diagram. `room` is the width to fill. */
function ladder({ rails, rungs }, start, room) {
  const gap = Math.min(150, Math.max(LEAST_RAIL_GAP, (room - FIRST_RAIL - 44) / (rails.length - 1)));
  const xs = rails.map((_, rail) => FIRST_RAIL + rail * gap);
  const width = Math.max(room, xs.at(-1) + 44);
  let height = 0;
  const steps = rungs.map(([t, rail, event, text, to], row) => {
    const y = height + RUNG_HEIGHT - 5;
    const kind = to === null ? event : text;
    const tone = TROUBLE.includes(kind) ? "bad" : SUCCESS.includes(kind) ? "good" : "";
    const shapes = to === null ? remark(xs[rail], y, text, tone, width) : message(xs[rail], xs[to], y, text);
    height += RUNG_HEIGHT + (to === null ? (shapes.length - 2) * LINE_HEIGHT + 2 : 0);
    const isNewTime = t !== rungs[row - 1]?.[0];
    const time = svg("text", { class: "time", x: FIRST_RAIL - 12, y: y + 4 }, `+${duration(t - start)}`);
    return svg("g", { class: `rung ${tone}` }, ...shapes, ...(isNewTime ? [time] : []));
  });
  height += RUNG_HEIGHT;
  const lines = xs.map((x) => svg("line", { class: "rail", x1: x, x2: x, y1: 0, y2: height }));
  return [railNames(rails, xs, gap, width), svg("svg", { id: "ladder", width, height }, ...lines, ...steps)];
}

/** Names that would touch take two rows in turn. */
function railNames(rails, xs, gap, width) {
  const rows = rails.some((name) => textWidth(name) > gap - 12) ? 2 : 1;
  const names = rails.map((name, rail) => {
    const place = { x: xs[rail], y: 14 + (rail % rows) * LINE_HEIGHT, "text-anchor": "middle" };
    return svg("text", place, shortened(name, Math.floor((rows * gap) / 6)), svg("title", {}, name));
  });
  return svg("svg", { id: "rails", width, height: 6 + rows * LINE_HEIGHT }, ...names);
}

function message(from, to, y, text) {
  const back = from < to ? -6 : 6;
  return [
    svg("text", { x: (from + to) / 2, y: y - 1, "text-anchor": "middle" }, text),
    svg("path", { class: "arrow", d: `M${from} ${y + 3}H${to}` }),
    svg("path", { class: "arrow", d: `M${to + back} ${y}l${-back} 3l${back} 3` }),
  ];
}

/** A mark on a rail, and lines of text: on its right, unless there is much more room on its left. */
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
