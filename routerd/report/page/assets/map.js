// The map, and its links: coloured by the share that is reserved, and as wide as their capacity is great.
// The page's model gives `readings`, `deadRouters` and `describeLink`.

const map = byId("map");
const layers = Object.fromEntries(
  ["links", "routes", "routers", "leaders", "marks", "labels", "names"]
    .map((name) => [name, svg("g", { class: name })]),
);
map.append(...Object.values(layers));
const camera = new Camera(map, () => update({ places: camera.places }));
const linkShapes = links.map((link) => svg("path", { "data-link": link.number }));
const LOOKS = [...LEVELS.map((_, level) => `level-${level}`), "unknown", "cut"];
const strata = new Map(LOOKS.map((look) => [look, svg("g")])); // so that no full link is buried
const widest = links.reduce((most, link) => Math.max(most, link.capacity), 1);
let linkReadings = [];
let placesDrawn = null; // while these stay, only the links whose look has changed are drawn again

const fullWidth = () => clamp(camera.room / 8, 0.7, 7);
const curveOf = (link) => new Curve(link, camera.places, 1.2 * fullWidth() + 1);
const lookOf = (link, rate) =>
  rate === null ? "cut" : `level-${levelOf(shareOf(link, rate ?? 0))}`;

function drawLinks() {
  linkReadings = readings();
  if (!camera.places.length) return;
  const hasMoved = placesDrawn !== camera.places;
  placesDrawn = camera.places;
  const marks = [];
  const told = linksOfCall();
  for (const { link, shown, reserved, isWrong, isUnknown } of linkReadings) {
    const curve = curveOf(link);
    const look = isUnknown ? "unknown" : lookOf(link, shown);
    const shape = linkShapes[link.number];
    const hasNewLook = shape.parentNode !== strata.get(look);
    if (hasNewLook || hasMoved) {
      const width = fullWidth() * Math.max(0.35, (link.capacity / widest) ** 0.28);
      const d = shown === null ? curve.line(0.5) : curve.arrow(width);
      filled(shape, { class: `link ${look}`, d });
    }
    shape.toggleAttribute("data-told", told.has(link.number));
    if (hasNewLook) strata.get(look).append(shape);
    if (shown === null && link.number % 2 === 0) marks.push(failureAt(curve.at(0.5)));
    if (isWrong && (state.call === null || told.has(link.number))) {
      marks.push(diamondAt(curve.at(0.28), Math.min(6, 1 + fullWidth()), lookOf(link, reserved)));
    }
  }
  for (const router of deadRouters()) marks.push(crossAt(camera.places[router], 3, "dead"));
  refill(layers.marks, marks);
}

refill(layers.links, strata.values());
refill(byId("scale"), LEVELS.map((text, level) => html("span", { class: `level-${level}` }, text)));
watch(["places", "frame", "view", "call"], drawLinks);
explainOnHover(map, ({ target: { dataset } }) => {
  if (dataset.link) return describeLink(linkReadings[dataset.link]);
  return dataset.router && describeRouter(Number(dataset.router));
});
