// What every page with a map has: its data, its links, and listeners for its `state`.
// Links 2k and 2k + 1 are a pair.
//
// The routers and links are fixed. All else in `data` may be replaced, and is then drawn again by
//   update({ frame })      the map and the list of links, from data.frames[frame]
//   update({ log: true })  the log, from data.log
//   update({ calls: true })  the calls and the open ladder, from data.calls and data.stories

const data = JSON.parse(byId("data").textContent);
const LEVELS = ["0", "under 25%", "25–50%", "50–75%", "75–90%", "90% or more"];
const LEVEL_FLOORS = [Number.MIN_VALUE, 0.25, 0.5, 0.75, 0.9];

const links = data.source.map((source, number) => ({
  number,
  source,
  target: data.source[number ^ 1],
  capacity: data.capacity[number],
  limit: data.limit[number],
}));
nameLinks();

const levelOf = (share) => LEVEL_FLOORS.filter((floor) => share >= floor).length;
const shareOf = (link, reserved) => reserved / (link.limit || 1);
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
