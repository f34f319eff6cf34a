// Messages that travel on the map.
//
// A link is crossed in a millisecond or so, which nobody can see. So the messages of a call are
// shown one after the other, each for `HOP_TIME`, and late. But none is ever ahead of the lab: in a
// lab that is slowed or paused, a message is as far along its link as it really is.

const HOP_TIME = 650; // ms
const MOST_BACKGROUND = 8; // of the calls that the user has neither placed nor chosen
const MOST_JOURNEYS = 40;
const MOST_WAITING = 60; // messages of one call
const MOST_RIPPLES = 12;
const SET_OUT = 0.16; // of the link: where a message stands that has only just been sent

const overlay = svg("svg", { id: "messages", "aria-hidden": true });
const highlight = svg("path", { class: "chosen" });
const ripples = svg("g");
overlay.append(highlight, ripples);
map.after(overlay);

const journeys = new Map(); // by call: its messages that have yet to be shown, and the shape
let clockReadAt = 0;
let lastMoved = null;

/** `sent` holds the time, the link, the kind and the call of each message, in order of time. */
function showMessages(sent) {
  const isOwn = (id) => id === state.call?.id || told.get(id)?.call[1] === "scripted";
  const isBusy = state.call !== null || map.classList.contains("crowded");
  const advertisers = new Set();
  for (const [t, link, kind, call] of sent) {
    const hasRoom = journeys.size < (isOwn(call) ? MOST_JOURNEYS : isBusy ? 0 : MOST_BACKGROUND);
    if (call === null) advertisers.add(links[link].source);
    else if (hasRoom || journeys.has(call)) travel(call, { t, link, kind });
  }
  for (const router of [...advertisers].slice(0, MOST_RIPPLES)) ripple(router);
}

function travel(key, message) {
  if (!journeys.has(key)) journeys.set(key, { messages: [], shape: null, along: 0 });
  const { messages } = journeys.get(key);
  if (messages.length < MOST_WAITING) messages.push(message);
  if (lastMoved === null) {
    lastMoved = performance.now();
    requestAnimationFrame(moveMessages);
  }
}

function ripple(router) {
  if (!camera.places.length || ripples.children.length >= MOST_RIPPLES) return;
  const { x, y } = camera.places[router];
  const animationend = ({ target }) => target.remove();
  ripples.append(svg("circle", { class: "ripple", cx: x, cy: y, r: 6, animationend }));
}

/** How far along its link a message may be shown, as a share of the link. */
function reachOf({ t, link }) {
  const { clock } = state.frame;
  const since = clock.is_paused ? 0 : Math.min(1, (performance.now() - clockReadAt) / 1000);
  const left = t + data.delay[link] - (clock.t + since * clock.speed);
  if (left < 1e-9 || !data.delay[link]) return 1;
  return Math.max(SET_OUT, 1 - (left / data.delay[link]) * (1 - SET_OUT));
}

function moveMessages() {
  const now = performance.now();
  const stride = Math.min(now - lastMoved, HOP_TIME / 4) / HOP_TIME;
  for (const [key, journey] of journeys) {
    const [message] = journey.messages;
    journey.shape ??= overlay.appendChild(messageShape(message));
    const hurry = 1 + journey.messages.length / 12;
    journey.along += clamp(reachOf(message) - journey.along, 0, stride * hurry);
    place(journey.shape, links[message.link], journey.along);
    if (journey.along < 0.999) continue;
    journey.shape.remove();
    journey.messages.shift();
    Object.assign(journey, { shape: null, along: 0 });
    if (!journey.messages.length) journeys.delete(key);
  }
  lastMoved = journeys.size ? now : null;
  if (journeys.size) requestAnimationFrame(moveMessages);
}

function messageShape({ link, kind }) {
  const arrow = svg("path", { d: "M11 0L-8 -9L-3 0L-8 9z" });
  const look = { class: `message ${kind}`, "data-over": link };
  return svg("g", look, arrow, svg("text", { y: -14 }, kind));
}

function place(shape, link, along) {
  if (!camera.places.length) return;
  const curve = curveOf(link);
  shape.setAttribute("transform", `translate(${xy(curve.at(along))})`);
  const degrees = (Math.atan2(curve.y, curve.x) * 180) / Math.PI;
  shape.firstChild.setAttribute("transform", `rotate(${degrees})`);
}

function drawOverlay() {
  if (!camera.places.length) return;
  overlay.setAttribute("viewBox", map.getAttribute("viewBox"));
  const d = state.link === null ? "" : curveOf(links[state.link]).line(1);
  filled(highlight, { d, "stroke-width": 2 * fullWidth() + 8 });
}

watch(["places", "link"], drawOverlay);
watch(["clock"], () => (clockReadAt = performance.now()));
