// What happened: a list in the summary, and marks on the timeline. Each leads to its scene.

const MOMENTS_AT_FIRST = 12;
const MOST_EXPLAINED = 6;
const REACH = 8; // pixels from the pointer to a mark that it means
const MARKS = {
  fault: "M0 5l5.5-10h-11z",
  mend: "M0-5l5.5 10h-11z",
  crankback: "M-4-4l8 8m0-8l-8 8",
  loss: "M-4-4h8v8h-8z",
  step: "M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
};
const LANES = {
  faults: ["fault", "mend"],
  crankbacks: areCrankbacksMarked ? ["crankback"] : [],
  steps: ["step", "loss"],
};

const callAt = (moment) => calls.find(({ id }) => id === moment.call) ?? null;
const signed = (time) => (time < 0 ? `−${duration(-time)}` : duration(time));

/** A crankback is shown as its source saw the network just before. All else is shown just after. */
function sceneOf(moment) {
  const call = callAt(moment);
  const scene = { call, attempt: null, moment };
  if (lastFrame < 0) return scene;
  if (moment.kind !== "crankback") {
    const after = data.frames.findIndex(({ t }) => t >= moment.t);
    return { ...scene, frame: after < 0 ? lastFrame : after, view: "actual" };
  }
  const [frame, source] = [frameBefore(moment.t), data.routers.indexOf(call?.source)];
  const isKnown = source >= 0 && knowsBelief(data.frames[frame], source);
  return { ...scene, frame, view: isKnown ? source : "actual" };
}

/** If a call that the scenario names was cranked back, the page opens on that. */
function openingScene() {
  const isLesson = (moment) => moment.kind === "crankback" && callAt(moment)?.kind === "scripted";
  const lesson = data.moments.find(isLesson);
  return lesson ? sceneOf(lesson) : {};
}

function showMoment(moment) {
  pause();
  update(sceneOf(moment));
}

function markOf({ kind }, x, y) {
  const transform = `translate(${x} ${y}) scale(${textScale()})`;
  return svg("path", { class: `mark ${kind}`, d: MARKS[kind], transform });
}

function momentRow(moment) {
  const showLadder = (event) => {
    event.stopPropagation();
    pause();
    update({ ...sceneOf(moment), tab: "calls" });
  };
  const hasLadder = moment.kind !== "step" && callAt(moment)?.story.rungs.length;
  const ladderLink = html("button", { class: "plain", click: showLadder }, "Ladder");
  const click = () => showMoment(moment);
  return html(
    "tr",
    { "aria-current": moment === state.moment, click },
    numberCell(html("button", { class: "plain" }, signed(moment.t))),
    cell(svg("svg", { class: "icon" }, markOf(moment, 0, 0))),
    html("td", { class: "wide" }, moment.text, " ", hasLadder ? ladderLink : ""),
  );
}

function drawLane(element, moments) {
  const near = ({ clientX }) => {
    const x = clientX - element.getBoundingClientRect().x;
    const [left, right] = [xOf(element, 0), xOf(element, span)];
    const gap = ({ t }) => Math.abs(left + (clamp(t, 0, span) / span) * (right - left) - x);
    return moments.filter((moment) => gap(moment) <= REACH).sort((a, b) => gap(a) - gap(b));
  };
  element.parentElement.hidden = false;
  onResize(element, () => {
    const y = element.getBoundingClientRect().height / 2;
    refill(element, moments.map((moment) => markOf(moment, xOf(element, moment.t), y)));
  });
  element.addEventListener("click", (event) => {
    const [nearest] = near(event);
    if (nearest) showMoment(nearest);
    else seek(timeUnder(event));
  });
  explainOnHover(element, (event) => {
    const found = near(event);
    const lines = found.slice(0, MOST_EXPLAINED).map(({ t, text }) => `${signed(t)}: ${text}`);
    const left = found.length - lines.length;
    return lines.length ? [...lines, left && `and ${count(left)} more`] : null;
  });
}

for (const [name, kinds] of Object.entries(LANES)) {
  const moments = data.moments.filter((moment) => moment.is_marked && kinds.includes(moment.kind));
  if (moments.length) drawLane(byId(`${name}-lane`), moments);
}

const momentList = new Listing(byId("moment-list"), null, "moment", momentRow, MOMENTS_AT_FIRST);
momentList.show(data.moments.filter((moment) => moment.is_listed));
momentList.table.hidden = !momentList.items.length;
watch(["moment"], () => momentList.mark(state.moment));
