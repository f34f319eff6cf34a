// Keeps the page up with the lab. It asks for news only when it has drawn the last, and rests for
// longer the longer the drawing took. A page that is out of sight does not ask.

const LEAST_REST = 200; // ms
const REST_FOR_WORK = 3;
const TRIES = 3; // a browser drops its requests when any network of the machine changes
const MOST_LOG_LINES = 3_000;

const told = new Map(); // the listed calls, by id
const heard = { turn: 0, line: 0 };
let lastPicture = "";
let isPressed = false;
let isAwaited = false; // whether the user has done something since news was last asked for
let endRest = () => {};

class Refusal extends Error {}

async function ask(path, request) {
  const body = JSON.stringify(request);
  const response = await fetch(path + location.search, { method: "POST", body });
  if (!response.ok) throw new Refusal(await response.text());
  const { value, refusal } = await response.json();
  if (refusal) throw new Refusal(refusal);
  return value;
}

const rest = (time) => new Promise((done) => setTimeout((endRest = done), time));
const nextFrame = () => new Promise(requestAnimationFrame);

function askSoon() {
  isAwaited = true;
  endRest();
}

async function follow() {
  for (let failures = 0; failures < TRIES; ) {
    let news = null;
    isAwaited = false;
    try {
      news = await ask("news", { ...heard, witness: witness(), call: state.call?.id });
      failures = 0;
    } catch (error) {
      if (error instanceof Refusal) showStanding("Waiting", `No news: ${error.message}.`);
      else failures += 1;
    }
    while (isPressed) await nextFrame(); // or the row under the pointer would go before its click
    const began = performance.now();
    if (news) take(news);
    const work = performance.now() - began;
    if (!isAwaited) await rest(Math.max(LEAST_REST, REST_FOR_WORK * work));
    await nextFrame();
  }
  showStanding("Gone");
  byId("gone").hidden = false;
  byId("controls").disabled = true;
  journeys.clear();
  overlay.remove();
}

function showStanding(standing, trouble = "") {
  filled(byId("verdict"), { class: `verdict ${standing.toLowerCase()}` }).textContent = standing;
  Object.assign(byId("trouble"), { hidden: !trouble, textContent: trouble });
}

function take({ glance, turn, line, log, sent, ...calls }) {
  const isFirst = !heard.turn;
  Object.assign(heard, { turn, line });
  state.frame = glance;
  const changes = { clock: true };
  const picture = pictureOf(glance);
  if (picture !== lastPicture) changes.frame = glance;
  lastPicture = picture;
  if (takeCalls(calls)) changes.calls = true;
  if (log.length) {
    data.log = [...data.log, ...log].sort((a, b) => a[0] - b[0]).slice(-MOST_LOG_LINES);
    changes.log = true;
  }
  update(changes);
  showMessages(isFirst ? sent.filter(([t, link]) => t + data.delay[link] > glance.clock.t) : sent);
  showStanding(glance.clock.is_paused ? "Paused" : "Live");
}

/** All that the map is drawn from. Only the ages of what is misjudged are on it. */
function pictureOf({ reserved, failed, unplugged, dead, beliefs: database }) {
  const wrong = database ? readings().filter(({ isWrong }) => isWrong) : [];
  const believed = [database?.router, database?.available, wrong.map(({ age }) => ageText(age))];
  return JSON.stringify([reserved, failed, unplugged, dead, believed]);
}

/** Says whether anything has changed. */
function takeCalls({ listed, told: changed }) {
  if (!changed.length && listed.length === told.size) return false;
  for (const each of changed) told.set(each.call[0], each);
  const kept = listed.map((id) => told.get(id));
  told.clear();
  for (const each of kept) told.set(each.call[0], each);
  data.calls = kept.map(({ call }) => call);
  data.stories = kept.map(({ story }) => story);
  return true;
}

addEventListener("pointerdown", ({ target }) => {
  isPressed = Boolean(target.closest(".side tbody, #story, #actions, .link"));
});
for (const end of ["pointerup", "pointercancel", "contextmenu", "blur"]) {
  addEventListener(end, () => (isPressed = false));
}
watch(["view"], askSoon);
