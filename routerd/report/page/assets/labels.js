// The text on the map: routers' names, and then as many of the links' numbers as fit between them.
// A link that the chosen router is wrong about says so, even with the numbers off.

const NUMBERED_UP_TO = 24; // one-way links: a larger network opens without its numbers
const MOST_LABELS = 150;
const AREA_PER_STALE_LABEL = 25_000; // with the numbers off, so that they do not bury the map
const LABEL_HEIGHT = 14;
// Where a stale link's label may stand: a share of the way along, and a gap to the link's right.
// Routes run on the right, so the left comes first.
const STALE_SPOTS = [[0.55, -3], ...[-3, 3, -25, 25, -50, 50].map((right) => [0.28, right])];
const numbersSwitch = byId("show-numbers");
const narrowest = links.reduce((least, { limit }) => Math.min(least, limit || least), widest);
const [labelUnit, labelSymbol] = BANDWIDTH_UNITS.find(([scale]) => narrowest >= scale);

/** What is available on a link, in the unit that the legend names. */
function availableText(link, reserved, isExact = false) {
  if (reserved === null) return "down";
  const amount = (link.limit - reserved) / labelUnit;
  if (isExact) return String(rounded(amount, 12));
  return count(Math.abs(amount) >= 100 ? Math.round(amount) : rounded(amount, 3));
}

const ageText = (age) => (age >= 1 ? `${count(Math.floor(age))} s` : `${Math.round(age * 1e3)} ms`);

/** A reading may have the `age` of its belief, in seconds. */
function labelOf({ link, shown, believed, reserved, isWrong, age }) {
  const whole = shown ? ` of ${availableText(link, 0)}` : "";
  if (!isWrong) return `${availableText(link, shown)}${whole} free`;
  const isClose = availableText(link, believed) === availableText(link, reserved);
  const [belief, truth] = [believed, reserved].map((rate) => availableText(link, rate, isClose));
  const since = age === undefined ? "" : `, ${ageText(age)} old`;
  return `believes ${belief}, actual ${truth}${since}`;
}

/** It stands level in a box, and a line leads to it. Null if there is no room. */
function staleLabel(reading, taken) {
  const [curve, text] = [curveOf(reading.link), labelOf(reading)];
  const [width, height] = [textWidth(text) * BOLD + 8, LABEL_HEIGHT + 2];
  const clearance = (Math.abs(curve.y) * width + Math.abs(curve.x) * height) / 2;
  const spots = STALE_SPOTS.map(([share, right]) => {
    const { x, y } = curve.at(share, right + Math.sign(right) * (clearance + 0.6 * fullWidth()));
    return { x: clamp(x, width / 2, camera.width - width / 2), y, width, height };
  });
  const spot = spots.find((a) => isInView(a) && !taken.some((b) => overlap(a, b)));
  if (!spot) return null;
  taken.push(spot);
  layers.leaders.append(svg("path", { class: "leader", d: `M${xy(curve.at(0.28))}L${xy(spot)}` }));
  const box = svg("rect", { x: spot.x - width / 2, y: spot.y - height / 2, width, height, rx: 3 });
  return svg("g", { class: "label wrong" }, box, svg("text", { x: spot.x, y: spot.y + 4 }, text));
}

/** It runs along its own arrow, so as not to be taken for another's, in as many words as fit. */
function numberLabel(reading, taken) {
  const [curve, free] = [curveOf(reading.link), availableText(reading.link, reading.shown)];
  const isAlone = reading.link.bundle.length === 1; // among parallel links, it lies on its own
  const left = !isAlone ? 0 : -(0.6 * fullWidth() + LABEL_HEIGHT / 2 + 1);
  for (const text of [labelOf(reading), `${free} free`, free]) {
    const reach = textWidth(text) / 2 / curve.length;
    const middle = Math.min(0.32, 0.5 - reach);
    if ((middle - reach) * curve.length < LABEL_HEIGHT) continue;
    const boxes = [-1, -0.5, 0, 0.5, 1].map((step) => (
      { ...curve.at(middle + step * reach, left), width: 9, height: 9 }
    ));
    if (boxes.some((a) => taken.some((b) => overlap(a, b)))) continue;
    taken.push(...boxes);
    const degrees = (Math.atan(curve.y / curve.x || 0) * 180) / Math.PI;
    const transform = `translate(${xy(curve.at(middle, left))}) rotate(${degrees})`;
    return svg("g", { class: "label" }, svg("text", { y: 4, transform }, text));
  }
  return null;
}

/** The links that deserve a label, with the most deserving first. */
function labelled() {
  const told = linksOfCall();
  const visible = linkReadings.filter(({ link, shown, isWrong }) => {
    if (state.call !== null && !told.has(link.number)) return false;
    const isWanted = isWrong || (numbersSwitch.checked && typeof shown === "number");
    return isWanted && isInView(curveOf(link).at(0.28));
  });
  const refusing = attemptsOfCall().map((attempt) => attempt.stopped_at);
  const error = ({ link, believed, reserved }) => {
    if (refusing.includes(link.number)) return 2;
    return believed === null || reserved === null ? 1 : shareOf(link, Math.abs(believed - reserved));
  };
  const load = ({ link, shown }) => shareOf(link, shown);
  const stale = visible.filter(({ isWrong }) => isWrong).sort((a, b) => error(b) - error(a));
  const others = visible.filter(({ isWrong }) => !isWrong).sort((a, b) => load(b) - load(a));
  const room = Math.ceil((camera.width * camera.height) / AREA_PER_STALE_LABEL);
  const mostStale = numbersSwitch.checked ? MOST_LABELS : room;
  return [...stale.slice(0, mostStale), ...others].slice(0, MOST_LABELS);
}

function drawLabels() {
  if (!camera.places.length) return;
  const taken = [...map.querySelectorAll(".failure circle, .badge circle")].map(({ cx, cy }) => (
    { x: cx.baseVal.value, y: cy.baseVal.value, width: 16, height: 16 }
  ));
  drawNames(taken);
  layers.leaders.replaceChildren();
  const labels = labelled().flatMap((reading) => {
    const label = (reading.isWrong ? staleLabel : numberLabel)(reading, taken);
    return label ? filled(label, { "data-label": reading.link.number }) : [];
  });
  refill(layers.labels, labels);
  byId("numbers-key").hidden = !numbersSwitch.checked && witness() === null;
}

numbersSwitch.checked = links.length <= NUMBERED_UP_TO;
numbersSwitch.addEventListener("change", drawLabels);
byId("numbers-key").textContent = `Numbers: ${labelSymbol} free`;
watch(["places", "frame", "view", "call", "attempt"], drawLabels);
