// The routers on the map, and as many of their names as fit without touching.

const MOST_NAMES = 80;
const HUBS_NAMED = 8; // when there are more
const NAME_HEIGHT = 13;
const BOLD = 1.14; // how much wider it makes a name
const routerShapes = data.routers.map((_, router) => svg("circle", { "data-router": router }));
const outgoing = data.routers.map(() => []);
for (const link of links) outgoing[link.source].push(link);
const byDegree = [...outgoing.keys()].sort((a, b) => outgoing[b].length - outgoing[a].length);
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `11.5px ${getComputedStyle(document.body).fontFamily}`;

const routerRadius = () => clamp(camera.room / 6, 1, 6);
const isInView = ({ x, y }) => x > 0 && y > 0 && x < camera.width && y < camera.height;
const textWidth = (text) => ruler.measureText(text).width;

let routerPlaces = null; // those that are drawn

function drawRouters() {
  const hasMoved = routerPlaces !== camera.places;
  routerPlaces = camera.places;
  const dead = new Set(deadRouters());
  map.classList.toggle("crowded", routerRadius() < 2.5);
  camera.places.forEach(({ x, y }, router) => {
    const kind = dead.has(router) ? "dead" : router === witness() ? "witness" : "";
    if (!hasMoved && routerShapes[router].getAttribute("class") === `router ${kind}`) return;
    const r = kind ? Math.max(3, routerRadius()) : routerRadius();
    filled(routerShapes[router], { class: `router ${kind}`, cx: x, cy: y, r });
  });
}

/**
 * The chosen router and those of the chosen call come first, and then the best connected. Names
 * keep off the boxes that are `taken`, and add their own.
 */
function drawNames(taken) {
  const chosen = new Set([witness() ?? [], routersOfCall()].flat());
  const inView = byDegree.filter((router) => isInView(camera.places[router]));
  const isCrowded = inView.length > MOST_NAMES;
  const others = isCrowded ? inView.slice(0, state.call ? 0 : HUBS_NAMED) : inView;
  const named = new Set([...chosen, ...others]);
  for (const router of named) taken.push({ ...camera.places[router], width: 14, height: 14 });
  const names = [];
  for (const router of named) {
    const text = shortened(data.routers[router], 24);
    const width = textWidth(text) * (chosen.has(router) ? BOLD : 1);
    const spots = spotsFor(router, width);
    const free = spots.find((a) => !taken.some((b) => overlap(a, b)));
    const spot = free ?? (chosen.has(router) && spots[0]);
    if (!spot) continue;
    taken.push(spot);
    const kind = chosen.has(router) ? "name chosen" : "name";
    names.push(svg("text", { class: kind, x: spot.x, y: spot.y + 4 }, text));
  }
  refill(layers.names, names);
}

/** Boxes around a router, by their centres: first those that lie farthest from its links. */
function spotsFor(router, width) {
  const here = camera.places[router];
  const bearings = outgoing[router].map(({ target }) => camera.places[target])
    .map(({ x, y }) => Math.atan2(y - here.y, x - here.x));
  const reach = Math.max(5, routerRadius()) + 3;
  const spots = [0, 4, 6, 2, 7, 5, 1, 3].map((eighth) => {
    const angle = (eighth * Math.PI) / 4;
    const [right, down] = [Math.cos(angle), Math.sin(angle)].map(Math.round);
    return {
      x: here.x + right * (reach + width / 2),
      y: here.y + down * (reach + NAME_HEIGHT / 2),
      width,
      height: NAME_HEIGHT,
      crowding: bearings.reduce((most, bearing) => Math.max(most, Math.cos(bearing - angle)), -1),
    };
  });
  const fits = ({ x }) => x > width / 2 && x < camera.width - width / 2;
  return spots.filter(fits).sort((a, b) => a.crowding - b.crowding);
}

function overlap(a, b) {
  const [across, down] = [Math.abs(a.x - b.x), Math.abs(a.y - b.y)];
  return 2 * across < a.width + b.width && 2 * down < a.height + b.height;
}

function describeRouter(router) {
  const hint = router === witness() ? "Click to see the actual network" : "Click to see its belief";
  return [
    data.routers[router],
    deadRouters().includes(router) ? "Dead" : plural(outgoing[router].length, "link"),
    data.witnesses.includes(router) && hint,
  ];
}

refill(layers.routers, routerShapes);
watch(["places", "frame", "view"], drawRouters);
layers.routers.addEventListener("click", ({ target }) => {
  const router = Number(target.dataset.router);
  if (camera.dragged > 4 || !data.witnesses.includes(router)) return;
  update({ view: router === witness() ? "actual" : router });
});
