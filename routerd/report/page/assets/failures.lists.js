// The lists: failures, the chosen one's tunnels, links, and the tunnels of the intact network.

const known = (value, format) => (value === null || value === undefined ? "–" : format(value));
const wideCell = (...children) => html("td", { class: "wide" }, ...children);
const small = (text) => html("small", {}, text);

/** A listing that its search box filters. `isChosen` marks a row as the current one. */
function searchable(noun, plainNoun, { items, textOf, rowOf, isChosen, choose }) {
  const listing = new Listing(byId(`${noun}-list`), byId(`${noun}-count`), plainNoun, (item) => {
    const choice = choose ? { "aria-current": isChosen(item), click: () => choose(item) } : {};
    return html("tr", choice, ...rowOf(item));
  });
  const list = () => {
    const matches = matcher(byId(`${noun}-search`).value);
    listing.show(items().filter((item) => matches(textOf(item))));
  };
  byId(`${noun}-search`).addEventListener("input", list);
  watch(choose ? ["call"] : [], () => {
    [...listing.body.rows].forEach((row, index) => {
      row.setAttribute("aria-current", isChosen(listing.items[index]));
    });
  });
  return list;
}

/** A second click on a tunnel lets go of it. */
function chooseTunnel(item, tunnel, attempts, view) {
  const call = state.call?.item === item ? null : { ...tunnel, item, story: { attempts } };
  update({ call, view });
}

function tunnelCell({ id, rate }) {
  return cell(html("button", { class: "plain" }, id), small(bandwidth(rate)));
}

const listFailures = searchable("failure", "failure", {
  items: () => failures,
  textOf: ({ kind, name }) => `${kind} ${name}`,
  isChosen: (failure) => failure === state.failure,
  choose: (failure) => update({ failure, view: "after", call: null }),
  rowOf: (failure) => [
    wideCell(
      html("span", { class: "kind" }, `${failure.kind} `),
      html("button", { class: "plain" }, failure.name),
      failure.faults.length ? html("span", { class: "fail" }, " ✗") : "",
    ),
    numberCell(known(failure.hit, count)),
    html("td", { class: failure.lost ? "number lost" : "number" }, known(failure.lost, count)),
    numberCell(known(failure.lost_bandwidth, bandwidth)),
    numberCell(known(failure.restoration_time, duration)),
    numberCell(known(failure.peak_share, percent)),
  ],
});

const listChanges = searchable("change", "tunnel", {
  items: () => changesOf(state.failure),
  textOf: ({ tunnel, route, outcome, why }) =>
    [tunnel.id, outcome, why, routeText(tunnel.route), routeText(route)].join(" "),
  isChosen: (change) => change === state.call?.item,
  choose: (change) => chooseTunnel(change, change.tunnel, attemptsOf(change), "after"),
  rowOf: ({ tunnel, route, outage, outcome, why }) => [
    tunnelCell(tunnel),
    html("td", { class: `outcome ${outcome}` }, outcome, small(why)),
    wideCell(html("div", { class: "old" }, routeText(tunnel.route)), html("div", {}, routeText(route))),
    numberCell(known(outage, duration)),
  ],
});

function loadCell(link, rate) {
  if (rate === null || rate === undefined) return numberCell(rate === null ? "down" : "–");
  const share = shareOf(link, rate);
  return numberCell(percent(share), html("span", { class: `swatch level-${levelOf(share)}` }));
}

const fullness = ({ link, before, after }) =>
  after === null ? 2 : shareOf(link, after ?? before ?? 0);
const listLinks = searchable("link", "link", {
  items: () => readings().sort((a, b) => fullness(b) - fullness(a)),
  textOf: ({ link }) => link.name,
  rowOf: ({ link, before, after }) => [
    wideCell(link.name),
    numberCell(bandwidth(link.limit)),
    loadCell(link, before),
    loadCell(link, after),
  ],
});

const stateOf = (tunnel) => (tunnel.route.length ? "up" : "down");
const listTunnels = searchable("tunnel", "tunnel", {
  items: () => tunnels.toSorted((a, b) => !b.route.length - !a.route.length),
  textOf: (tunnel) =>
    [tunnel.id, stateOf(tunnel), tunnel.source, tunnel.destination, routeText(tunnel.route)].join(" "),
  isChosen: (tunnel) => tunnel === state.call?.item,
  choose: (tunnel) => {
    const routes = [{ links: tunnel.route }, { links: tunnel.standby, outcome: "standby" }];
    chooseTunnel(tunnel, tunnel, routes.filter((route) => route.links.length), "intact");
  },
  rowOf: (tunnel) => [
    tunnelCell(tunnel),
    html("td", { class: `outcome ${stateOf(tunnel)}` }, stateOf(tunnel)),
    wideCell(
      html("div", {}, routeText(tunnel.route) || `${tunnel.source} → ${tunnel.destination}`),
      html("div", { class: "old" }, routeText(tunnel.standby)),
    ),
    numberCell(tunnel.priority),
  ],
});

function factsOf(failure) {
  if (failure.error !== null) return "";
  const facts = [
    `${count(failure.hit)} hit`,
    `${count(failure.restored)} restored`,
    `${count(failure.lost)} lost`,
    failure.unreachable && `${count(failure.unreachable)} unreachable`,
    failure.preempted && `${count(failure.preempted)} preempted`,
    failure.unprotected && `${count(failure.unprotected)} left without a standby`,
    plural(failure.crankbacks, "crankback"),
    failure.peak_link !== null && `fullest link ${failure.peak_link}`,
    !failure.settled && "not settled yet",
  ];
  return facts.filter(Boolean).join(", ");
}

function showFailure() {
  const { failure } = state;
  byId("failure").hidden = failure === null;
  if (failure === null) return;
  byId("failure-name").textContent = `${failure.kind} ${failure.name}`;
  const isLeftOut = failure.error === null && !failure.routes;
  refill(byId("failure-facts"), [
    html("p", {}, factsOf(failure)),
    ...failure.faults.map((fault) => html("p", { class: "fail" }, fault)),
    isLeftOut ? html("p", {}, "Its tunnels are not on this page. changes.csv has them.") : "",
    html(
      "details",
      {},
      html("summary", {}, "To run it with logs, in this folder"),
      html("pre", { id: "command" }, failure.command),
    ),
  ]);
  listChanges();
}

watch(["failure"], showFailure);
watch(["failure"], listLinks);
document.addEventListener("keydown", ({ key }) => key === "Escape" && update({ call: null }));
listFailures();
listTunnels();
