// The text on the map: routers' names, and then as many of the links' numbers as fit between them.
// A link that the chosen router is wrong about says so, even with the numbers off.

const NUMBERED_UP_TO = 24; // one-way links: a larger network opens without its numbers
const MOST_LABELS = 150;
const AREA_PER_STALE_LABEL = 25_000; // with the numbers off, so that they do not bury the map
const LABEL_HEIGHT = 14;
// A share of the way along a link, and a gap to its right. A stale link's label has a line that
// leads to it, and so may stand farther off.
const SPOTS = [[0.28, -3], [0.38, -3], [0.18, -3], [0.28, 3]];
const STALE_SPOTS = [[0.55, -3], ...SPOTS, ...[-25, 25, -50, 50].map((right) => [0.28, right])];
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

/** Boxes beside a link's arrow, by their centres. Routes run on its right, so the left is first. */
function spotsBeside({ link, isWrong }, width) {
  const curve = curveOf(link);
  const clearance = (Math.abs(curve.y) * width + Math.abs(curve.x) * LABEL_HEIGHT) / 2;
  return (isWrong ? STALE_SPOTS : SPOTS).map(([share, right]) => {
    const { x, y } = curve.at(share, right + Math.sign(right) * (clearance + 0.6 * fullWidth()));
    return { x: clamp(x, width / 2, camera.width - width / 2), y, width, height: LABEL_HEIGHT };
  });
}

/** The links that deserve a label, with the most deserving first. */
function labelled() {
  const told = new Set(attemptsOfCall().flatMap((attempt) => attempt.links));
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
  const [leaders, labels] = [[], []];
  for (const reading of labelled()) {
    const text = labelOf(reading);
    const width = reading.isWrong ? textWidth(text) * BOLD + 8 : textWidth(text);
    const spots = spotsBeside(reading, width);
    const spot = spots.find((a) => isInView(a) && !taken.some((b) => overlap(a, b)));
    if (!spot) continue;
    taken.push(spot);
    const { x, y, height } = spot;
    const box = { x: x - width / 2, y: y - height / 2 - 1, width, height: height + 2, rx: 3 };
    const kind = reading.isWrong ? "label wrong" : "label";
    const label = svg("g", { class: kind, "data-label": reading.link.number });
    const leader = `M${xy(curveOf(reading.link).at(0.28))}L${xy(spot)}`;
    if (reading.isWrong) {
      leaders.push(svg("path", { class: "leader", d: leader }));
      label.append(svg("rect", box));
    }
    labels.push(filled(label, {}, [svg("text", { x, y: y + 4 }, text)]));
  }
  refill(layers.labels, [...leaders, ...labels]);
  byId("numbers-key").hidden = !labels.length;
}

numbersSwitch.checked = links.length <= NUMBERED_UP_TO;
numbersSwitch.addEventListener("change", drawLabels);
byId("numbers-key").textContent = `Numbers: ${labelSymbol} free`;
watch(["places", "frame", "view", "call", "attempt"], drawLabels);
