// The run's data, and what the reader has chosen to see of it. Links 2k and 2k + 1 are a pair.

const data = JSON.parse(byId("data").textContent);
const LEVELS = ["0", "under 25%", "25–50%", "50–75%", "75–90%", "90% or more"];
const LEVEL_FLOORS = [Number.MIN_VALUE, 0.25, 0.5, 0.75, 0.9];
const WRONG_BY = 0.1; // of a link's capacity: a belief this far off is marked

const links = data.source.map((source, number) => ({
  number,
  source,
  target: data.source[number ^ 1],
  capacity: data.capacity[number],
  limit: data.limit[number],
  mean: data.mean[number], // a share of the capacity, or null if it is unknown
  peak: data.peak[number],
}));
nameLinks();

const state = {
  frame: openingFrame(),
  view: data.frames.length ? "actual" : "mean", // or "peak", or the number of a router
  tab: "summary",
  call: null,
  attempt: null, // of that call; null is all of them
};
const watchers = [];

/** Call a listener whenever one of these keys of the state is updated. */
function watch(keys, listener) {
  watchers.push({ keys, listener });
}

function update(changes) {
  Object.assign(state, changes);
  for (const { keys, listener } of watchers) {
    if (keys.some((key) => key in changes)) listener();
  }
}

const witness = () => (typeof state.view === "number" ? state.view : null);
const isOverall = () => state.view === "mean" || state.view === "peak";
const rateOf = (link, share) => (share === null ? undefined : share * link.capacity);
const levelOf = (share) => LEVEL_FLOORS.filter((floor) => share >= floor).length;
const shareOf = (link, reserved) => reserved / (link.capacity || 1);

/** Gives each link its name in the logs, and its place among those beside it. */
function nameLinks() {
  const bundles = new Map();
  for (const link of links) {
    const ends = `${link.source} ${link.target}`;
    link.bundle = bundles.get(ends) ?? [];
    bundles.set(ends, link.bundle);
    link.ordinal = link.bundle.push(link);
    const suffix = link.ordinal > 1 ? ` #${link.ordinal}` : "";
    link.name = `${data.routers[link.source]} → ${data.routers[link.target]}${suffix}`;
  }
}

/** The page opens on the busiest moment, and on one with a failure if there is any. */
function openingFrame() {
  const failing = data.frames.filter((frame) => frame.failed.length);
  const frames = failing.length ? failing : data.frames;
  const loads = frames.map((frame) => frame.reserved.reduce((sum, rate) => sum + rate, 0));
  return data.frames.indexOf(frames[loads.indexOf(Math.max(...loads))]);
}

function frameNearest(time) {
  const gaps = data.frames.map((frame) => Math.abs(frame.t - time));
  return gaps.lastIndexOf(Math.min(...gaps));
}

/**
 * For each link in the chosen frame: the rate that is `reserved`, the rate that the chosen router
 * has `believed` to be, and the one of them that is `shown`. A link that is down has null, and
 * what is unknown is undefined.
 */
function readings() {
  const frame = data.frames[state.frame];
  if (!frame) return links.map((link) => ({ link, shown: rateOf(link, link[state.view]) }));
  const [failed, down] = [new Set(frame.failed), new Set(frame.down)];
  const hasBelief = witness() !== null && knowsBelief(frame, witness());
  return links.map((link) => {
    const reserved = failed.has(link.number) ? null : frame.reserved[link.number];
    const believed = hasBelief ? beliefOf(frame, witness(), link) : undefined;
    const actual = isOverall() ? rateOf(link, link[state.view]) : reserved;
    return {
      link,
      reserved,
      believed,
      shown: witness() === null ? actual : believed,
      isWrong: hasBelief && isWrong(link, believed, reserved),
      isUnnoticed: failed.has(link.number) !== down.has(link.number),
    };
  });
}

function knowsBelief(frame, router) {
  return !frame.dead.includes(router) && (data.shared || router in frame.beliefs);
}

function beliefOf(frame, router, link) {
  const differing = frame.beliefs[router]?.[link.number];
  const available = differing === undefined ? frame.advertised[link.number] : differing;
  if (available === null) return null;
  return link.source === router ? frame.reserved[link.number] : link.limit - available;
}

function isWrong(link, believed, reserved) {
  if (believed === null || reserved === null) return believed !== reserved;
  return shareOf(link, Math.abs(believed - reserved)) >= WRONG_BY;
}
