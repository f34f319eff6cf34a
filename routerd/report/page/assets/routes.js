// The chosen call's attempts on the map. Each runs in a lane of its own beside the links, so that
// their colours and marks stay in view, and bears its number.

const LANE = 5;
const BADGE = 8.5; // its radius

const attemptsOfCall = () => state.call?.story.attempts ?? [];
const linksOfCall = () => new Set(attemptsOfCall().flatMap((attempt) => attempt.links));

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
  // Among parallel links a route keeps to its own, or it would seem to take the next.
  const rightOf = (index) => (link) => {
    const users = shown.filter((each) => attempts[each].links.includes(link.number));
    const first = link.bundle.length > 1 ? ((1 - users.length) * lane) / 2 : 0.9 * fullWidth() + 3;
    return first + users.indexOf(index) * lane;
  };
  const shape = (index) => routeShape(attempts[index], index, rightOf(index));
  refill(layers.routes, shown.map(shape));
}

function routeShape(attempt, index, rightOf) {
  const rights = attempt.links.map((link) => rightOf(links[link]));
  const curves = attempt.links.map((link) => curveOf(links[link]));
  const stop = attempt.links.findIndex((link) => link >> 1 === (attempt.stopped_at ?? -1) >> 1);
  const kind = lookOfAttempt(attempt);
  const shape = svg("g", { "data-attempt": index });
  curves.forEach((curve, hop) => {
    const look = stop >= 0 && hop > stop ? "unreached" : kind;
    const d = curve.beside(rights[hop]);
    shape.append(svg("path", { class: `route ${look}`, "data-route-link": attempt.links[hop], d }));
  });
  if (stop >= 0) shape.append(failureAt(curves[stop].at(0.5, rights[stop])));
  if (curves.length) {
    // A link's own arrow and marks are on its first half, and the link that refused matters most.
    const room = (hop) => (hop === stop ? 0 : curves[hop].length);
    const hop = [...curves.keys()].reduce((a, b) => (room(b) > room(a) ? b : a));
    const { x, y } = curves[hop].at([0.7, 0.82, 0.6][index % 3], rights[hop] + BADGE - 3);
    const number = svg("text", { x, y: y + 4 }, index + 1);
    const disc = svg("circle", { cx: x, cy: y, r: BADGE });
    shape.append(svg("g", { class: `badge ${kind}` }, disc, number));
  }
  return shape;
}

watch(["places", "call", "attempt"], drawRoutes);
