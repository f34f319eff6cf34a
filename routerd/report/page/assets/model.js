// The run's data, and what the reader has chosen to see of it.

const WRONG_BY = 0.1; // of what a link may reserve: a belief this far off is marked

// Shares of the capacity, or null if they are unknown.
for (const link of links) {
  link.mean = data.mean[link.number];
  link.peak = data.peak[link.number];
}

const state = {
  frame: openingFrame(),
  view: data.frames.length ? "actual" : "mean", // or "peak", or the number of a router
  tab: "summary",
  call: null,
  attempt: null, // of that call; null is all of them
  moment: null, // the one of data.moments that the map was turned to
};

const witness = () => (typeof state.view === "number" ? state.view : null);
const timeShown = () => (isOverall() ? null : data.frames[state.frame].t);
const isOverall = () => state.view === "mean" || state.view === "peak";
const rateOf = (link, share) => (share === null ? undefined : share * link.capacity);

/** The page opens on the busiest moment, and on one with a failure if there is any. */
function openingFrame() {
  const failing = data.frames.filter((frame) => frame.failed.length);
  const frames = failing.length ? failing : data.frames;
  const loads = frames.map((frame) => frame.reserved.reduce((sum, rate) => sum + rate, 0));
  return data.frames.indexOf(frames[loads.indexOf(Math.max(...loads))]);
}

const frameBefore = (time) => Math.max(0, data.frames.findLastIndex(({ t }) => t < time));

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
  if (!frame) {
    const overall = (link, shown) => ({ link, shown, isUnknown: shown === undefined });
    return links.map((link) => overall(link, rateOf(link, link[state.view])));
  }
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
      isUnknown: isOverall() && actual === undefined,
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

function deadRouters() {
  return isOverall() ? [] : data.frames[state.frame].dead;
}

function describeLink({ link, reserved, believed, isUnnoticed }) {
  const load = (rate) =>
    rate === null ? "down" : `${bandwidth(rate)} reserved (${percent(shareOf(link, rate))})`;
  const share = (known) =>
    known === null ? "unknown" : percent(shareOf(link, rateOf(link, known)));
  const part = link.limit === link.capacity ? "" : `, of which ${bandwidth(link.limit)} reservable`;
  return [
    `${link.name}, ${bandwidth(link.capacity)}${part}`,
    reserved !== undefined && `Actual: ${load(reserved)}`,
    isUnnoticed && `${data.routers[link.source]} has not noticed the change yet`,
    believed !== undefined && `Believed by ${data.routers[witness()]}: ${load(believed)}`,
    `Mean over the run: ${share(link.mean)}`,
    `Peak: ${share(link.peak)}`,
  ];
}
