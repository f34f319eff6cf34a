// What the user does to the lab. Each action is an event, as `routerd do` would send it.

const [callFrom, callTo, callBandwidth] = ["call-from", "call-to", "call-bandwidth"].map(byId);
const floodingInputs = [...byId("flooding-form").querySelectorAll("input")];
const LIVE_STATES = ["setup", "up", "rerouting", "down"];
let awaited = null; // the call that was just placed, which is chosen as soon as it is listed
let actionsShown = "";
let lastAction = 0;

function answer(text, isRefusal = false) {
  Object.assign(byId("answer"), { textContent: text, className: isRefusal ? "refused" : "" });
}

/** `tell` makes the lab's answer into words. Says whether the lab did as it was asked. */
async function act(request, tell) {
  const action = ++lastAction;
  setTimeout(askSoon, 30); // a call's answer comes only when it is up
  try {
    const text = tell(await ask("act", request));
    if (action === lastAction) answer(text);
    return true;
  } catch (error) {
    answer(error instanceof Refusal ? error.message : "The lab cannot be reached.", true);
    return false;
  } finally {
    askSoon();
  }
}

const apply = (event, done) => act({ type: "Do", event }, ([, text]) => done ?? text);
const withUnit = (text, unit) => (/^[\d.]+$/.test(text.trim()) ? text.trim() + unit : text);

async function placeCall() {
  const [from, to] = [callFrom, callTo].map(({ value }) => data.routers[value]);
  awaited = { from, to, known: new Set(told.keys()) };
  callBandwidth.value = withUnit(callBandwidth.value, labelSymbol);
  if (!(await apply({ call: { from, to, bandwidth: callBandwidth.value } }))) awaited = null;
}

const release = ({ id }) => apply({ release: id }, `${id} is released`);

function chooseAwaited() {
  const isIt = ({ id, kind, source, destination }) =>
    kind === "scripted" && !awaited.known.has(id) &&
    source === awaited.from && destination === awaited.to;
  const call = awaited && calls.find(isIt);
  if (!call) return;
  awaited = null;
  chooseCall(call);
}

/** What was clicked last, and each thing that can be done to it, as a label and its action. */
function offered() {
  if (state.caller !== null) {
    const cancel = ["Cancel", () => update({ caller: null })];
    return [data.routers[state.caller], "Now click the router to call.", cancel];
  }
  if (state.link !== null) return offeredForLink(links[state.link]);
  if (witness() !== null) return offeredForRouter(witness());
  return ["Map", "Click a router to see what it believes, or a link to pull it."];
}

function offeredForLink({ number, source, target, ordinal, bundle }) {
  const ends = [source, target].map((router) => data.routers[router]);
  const name = ends.join(" – ") + (bundle.length > 1 ? ` #${ordinal}` : "");
  const link = bundle.length > 1 ? [...ends, ordinal] : ends;
  return state.frame?.unplugged.includes(number)
    ? [name, ["Mend link", () => apply({ link_up: link }, `${name} is mended`)]]
    : [name, ["Pull link", () => apply({ link_down: link }, `${name} is pulled`)]];
}

function offeredForRouter(router) {
  const name = data.routers[router];
  if (deadRouters().includes(router)) {
    return [name, ["Restart", () => apply({ restart: name }, `${name} has restarted`)]];
  }
  return [
    name,
    ["Call from here", () => update({ caller: router })],
    ["Advertise now", () => apply({ advertise: name }, `${name} has advertised its links`)],
    ["Kill", () => apply({ kill: name }, `${name} is dead`)],
  ];
}

function showActions() {
  const [subject, ...items] = offered();
  const shown = JSON.stringify([subject, items]);
  if (shown === actionsShown) return;
  actionsShown = shown;
  const hadFocus = byId("actions").contains(document.activeElement);
  const shape = (item) => (Array.isArray(item) ? html("button", { click: item[1] }, item[0]) : item);
  byId("subject").textContent = shortened(subject, 40);
  refill(byId("actions"), items.map(shape));
  if (hadFocus) byId("actions").querySelector("button")?.focus();
  map.classList.toggle("aiming", state.caller !== null);
}

function showRelease() {
  const { call } = state;
  byId("release").hidden = !LIVE_STATES.includes(call?.state);
  if (call) byId("release").textContent = `Release ${shortened(call.id, 14)}`;
}

/** A field that the user has changed keeps their text until it is set. */
function showFlooding() {
  for (const input of floodingInputs) {
    const now = state.frame.flooding[input.name];
    if (input.defaultValue === now) continue;
    if (input.value === input.defaultValue) input.value = now;
    input.defaultValue = now;
  }
}

async function setFlooding() {
  const changed = floodingInputs.filter(({ value, defaultValue }) => value !== defaultValue);
  if (!changed.length) return answer("Change the trigger, the hold-down or the period first.", true);
  const texts = changed.map(({ name, value }) => withUnit(value, name === "trigger" ? "%" : "s"));
  const set = Object.fromEntries(changed.map(({ name }, k) => [`flooding.${name}`, texts[k]]));
  const done = Object.entries(set).map(([key, text]) => `${key} is ${text}`).join(", ");
  if (!(await apply({ set }, done))) return;
  changed.forEach((input, k) => (input.value = input.defaultValue = texts[k]));
}

function download(text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/yaml" }));
  html("a", { href, download: "played.yaml" }).click();
  return "Saved. To play it again: routerd run played.yaml";
}

/** A click near a router counts as one on it, since a large network's routers are specks. */
function routerNear({ clientX, clientY, target }) {
  if (target.dataset.router) return Number(target.dataset.router);
  const box = map.getBoundingClientRect();
  const [x, y] = [(clientX - box.x) / camera.unit, (clientY - box.y) / camera.unit];
  const gaps = camera.places.map((place) => Math.hypot(place.x - x, place.y - y));
  const nearest = gaps.reduce((best, gap, router) => (gap < gaps[best] ? router : best), 0);
  return gaps[nearest] <= (target.dataset.link ? routerRadius() + 2 : 16) ? nearest : null;
}

function onMapClick(event) {
  event.stopPropagation(); // the report's own listener would only switch the view
  if (camera.dragged > 4) return;
  const router = routerNear(event);
  if (router !== null && state.caller !== null) {
    [callFrom.value, callTo.value] = [state.caller, router];
    update({ caller: null });
    placeCall();
  } else if (router !== null) {
    update({ view: router === witness() && state.link === null ? "actual" : router });
  } else {
    const { link } = event.target.dataset;
    update({ link: link ? Number(link) : null, caller: null });
  }
}

function onSubmit(id, action) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

for (const select of [callFrom, callTo]) {
  refill(select, routersByName.map((router) => new Option(data.routers[router], router)));
}
callTo.selectedIndex = callTo.length - 1;
callBandwidth.value = bandwidth(roundUp(narrowest / 4));
onSubmit("call-form", placeCall);
onSubmit("flooding-form", setFlooding);
filled(byId("release"), { click: () => release(state.call) });
filled(byId("save"), { click: () => act({ type: "GetScenario" }, download) });
map.addEventListener("click", onMapClick, { capture: true });
document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") update({ caller: null, link: null });
});
// A chosen call hides the labels of other links, and whoever chooses a router wants them all.
watch(["view"], () => update({ link: null, caller: null, call: null, attempt: null }));
watch(["frame", "view", "link", "caller"], showActions);
watch(["calls"], chooseAwaited);
watch(["call"], showRelease);
watch(["clock"], showFlooding);
