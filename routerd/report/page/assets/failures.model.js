// The failures and their tunnels, and what the map's scripts ask of a page.

const tunnels = data.intact.tunnels.map((row) => {
  const [id, source, destination, rate, priority, route, standby] = row;
  const ends = { source: data.routers[source], destination: data.routers[destination] };
  return { id, ...ends, rate, priority, route, standby };
});
const failures = data.failures.map((row, index) => ({
  ...row,
  routes: row.error === null ? data.routes[index] : undefined,
}));

const state = {
  tab: "failures",
  failure: failures[0] ?? null,
  view: "after", // or "intact"
  call: null, // the chosen tunnel, with its routes as the attempts of its story
  attempt: null,
};

const witness = () => null;
const isIntact = () => state.view === "intact" || !state.failure;
const deadRouters = () => (isIntact() ? data.intact.dead : (state.failure.routes?.dead ?? []));

/** Null for a link that is down, and undefined if the page does not know. */
function reservedAfter(failure, link) {
  if (!failure?.routes) return undefined;
  const changed = failure.routes.reserved[link];
  return changed === undefined ? data.intact.reserved[link] : changed;
}

function readings() {
  return links.map((link) => {
    const before = data.intact.reserved[link.number];
    const after = reservedAfter(state.failure, link.number);
    const shown = isIntact() ? before : after;
    return { link, before, after, shown, isUnknown: shown === undefined };
  });
}

function describeLink({ link, before, after }) {
  const load = (rate) =>
    rate === null ? "down" : `${bandwidth(rate)} reserved (${percent(shareOf(link, rate))})`;
  return [
    `${link.name}, ${bandwidth(link.limit)} reservable`,
    `Intact: ${load(before)}`,
    after !== undefined && `After the failure: ${load(after)}`,
  ];
}

function routeText(route) {
  if (!route.length) return "";
  const hops = route.map((number) => {
    const { target, ordinal } = links[number];
    return data.routers[target] + (ordinal > 1 ? ` (by #${ordinal})` : "");
  });
  return [data.routers[links[route[0]].source], ...hops].join(" > ");
}

/** What became of each tunnel that a failure touched: the lost first, and then the largest. */
function changesOf(failure) {
  if (!failure?.routes) return [];
  if (failure.changes) return failure.changes;
  const changes = failure.routes.changes.map(([index, route, outage, cause, isUnreachable]) => {
    const tunnel = tunnels[index];
    const kept = cause === "hit" ? "restored" : cause || outage ? "rerouted" : "moved";
    const outcome = !route.length ? "lost" : tunnel.route.length ? kept : "came up";
    const why = isUnreachable ? "unreachable" : cause === "preempted" ? cause : "";
    return { tunnel, route, outage, outcome, why };
  });
  const changed = new Map(changes.map((change) => [change.tunnel, change]));
  for (const tunnel of failure.routes.unprotected.map((index) => tunnels[index])) {
    const same = { tunnel, route: tunnel.route, outage: null, outcome: "unprotected", why: "" };
    if (changed.has(tunnel)) changed.get(tunnel).why ||= "unprotected";
    else changes.push(same);
  }
  const isLost = (change) => change.outcome === "lost";
  changes.sort((a, b) => isLost(b) - isLost(a) || b.tunnel.rate - a.tunnel.rate);
  return (failure.changes = changes);
}

/** The old route bears a cross where it failed. One that was preempted has no such link. */
function attemptsOf({ tunnel, route, outcome }) {
  if (outcome === "unprotected") return [{ links: route }];
  const failed = tunnel.route.find((link) => reservedAfter(state.failure, link) === null);
  const attempts = [{ links: tunnel.route, stopped_at: failed ?? -1 }, { links: route }];
  return attempts.filter((attempt) => attempt.links.length);
}
