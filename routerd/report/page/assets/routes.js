// The chosen call's attempts on the map. Each runs in a lane of its own, and bears its number.

const LANE = 5; // pixels

const attemptsOfCall = () => state.call?.story.attempts ?? [];

function lookOfAttempt({ stopped_at, is_past, outcome }) {
  if (stopped_at !== undefined) return "stopped";
  return is_past ? "past" : outcome === "standby" ? "standby" : "";
}

function routersOfCall() {
  if (state.call === null) return [];
  const { source, destination } = state.call;
  const ends = [source, destination].map((name) => data.routers.indexOf(name));
  const passed = attemptsOfCall().flatMap((attempt) => attempt.links.map((k) => links[k].target));
  return [...ends.filter((router) => router >= 0), ...passed];
}

function drawRoutes() {
  map.classList.toggle("telling", state.call !== null);
  if (!camera.places.length) return;
  const attempts = attemptsOfCall();
  const shown = [...attempts.keys()].filter((index) => index === (state.attempt ?? index));
  const lane = Math.min(LANE, (4 * LANE) / shown.length);
  const shape = (index, place) =>
    routeShape(attempts[index], index, (place - (shown.length - 1) / 2) * lane);
  refill(layers.routes, shown.map(shape));
}

function routeShape(attempt, index, right) {
  const curves = attempt.links.map((link) => curveOf(links[link]));
  const stop = attempt.links.findIndex((link) => link >> 1 === (attempt.stopped_at ?? -1) >> 1);
  const kind = lookOfAttempt(attempt);
  const shape = svg("g", { "data-attempt": index });
  curves.forEach((curve, hop) => {
    const look = stop >= 0 && hop > stop ? "unreached" : kind;
    const d = curve.line(1, right);
    shape.append(svg("path", { class: `route ${look}`, "data-route-link": attempt.links[hop], d }));
  });
  if (stop >= 0) shape.append(failureAt(curves[stop].at(0.5, right)));
  if (curves.length) {
    const longest = curves.reduce((a, b) => (b.length > a.length ? b : a));
    const { x, y } = longest.at([0.28, 0.72, 0.38, 0.62][index % 4], right);
    const number = svg("text", { x, y: y + 4 }, index + 1);
    const disc = svg("circle", { cx: x, cy: y, r: 8.5 });
    shape.append(svg("g", { class: `badge ${kind}` }, disc, number));
  }
  return shape;
}

watch(["places", "call", "attempt"], drawRoutes);
