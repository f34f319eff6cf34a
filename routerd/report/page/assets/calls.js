// The searchable list of calls.

const CALL_FIELDS = [
  "id", "kind", "at", "source", "destination", "bandwidth",
  "state", "reason", "attempts", "route", "setupTime",
  "isTunnel", "reserved", "priority", "preempted", "standby", "outage",
];
let calls = [];

function callOf(row, index) {
  const call = Object.fromEntries(CALL_FIELDS.map((field, column) => [field, row[column]]));
  const { id, kind, source, destination, state, reason, route } = call;
  const story = data.stories[index];
  const logged = new Set(story.rungs.map((rung) => rung[2]));
  const isRerouted = kind === "rerouted" || logged.has("call_broken");
  const wasRefused = logged.size
    ? logged.has("crankback") || logged.has("repair")
    : kind === "cranked back";
  const tags = [
    kind === "scripted" && kind,
    call.isTunnel && "tunnel",
    (wasRefused || reason === "setup") && "cranked back",
    isRerouted && state !== "dropped" && state !== "down" && "rerouted",
    call.preempted && "preempted",
    logged.has("move") && "moved",
    logged.has("switch") && "switched",
    (call.standby || logged.has("standby")) && "standby",
    state,
  ].filter(Boolean);
  const text = [id, source, destination, route, reason, ...tags].join(" ");
  return { ...call, story, tags, text };
}

const CALL_TAGS = [
  "scripted", "tunnel", "cranked back", "rerouted", "preempted", "moved", "switched", "standby",
  "blocked", "dropped", "down", "up", "released",
];
const callList = new Listing(byId("call-list"), byId("call-count"), "call", callRow);

function callRow(call) {
  const click = () => chooseCall(call);
  const ends = [call.source, call.destination];
  return html(
    "tr",
    { "aria-current": call === state.call, click },
    cell(html("button", { class: "plain" }, call.id)),
    numberCell(duration(call.at)),
    html("td", { class: "wide" }, ends.map((name) => shortened(name, 24)).join(" → ")),
    numberCell(bandwidth(call.bandwidth)),
    html("td", { class: `outcome ${call.state}` }, call.state),
    numberCell(call.attempts),
  );
}

/**
 * The map goes to the last frame before the call: the network that its source had to work with.
 * A tunnel lasts for the whole run, so for one the map stays where it is.
 */
function chooseCall(call) {
  update({ call, attempt: null, ...(call.isTunnel ? {} : { before: call.at }) });
}

/** A search for a call's very id puts that call first. */
function callsFound() {
  const [search, tag] = [byId("call-search").value, byId("call-kind").value];
  const matches = matcher(search);
  const found = calls.filter((call) => (!tag || call.tags.includes(tag)) && matches(call.text));
  return found.sort((a, b) => (b.id === search) - (a.id === search));
}

/** The chosen call stays chosen, and its story is drawn again if it has gone on. */
function readCalls() {
  calls = data.calls.map(callOf);
  const tags = CALL_TAGS.filter((tag) => calls.some((call) => call.tags.includes(tag)));
  offer(byId("call-kind"), tags.map((tag) => new Option(tag)));
  const chosen = calls.findIndex(({ id }) => id === state.call?.id);
  const isSame = chosen >= 0 && JSON.stringify(calls[chosen]) === JSON.stringify(state.call);
  if (isSame) calls[chosen] = state.call;
  callList.renew(callsFound());
  if (chosen >= 0 && !isSame) update({ call: calls[chosen] });
}

for (const id of ["call-search", "call-kind"]) {
  byId(id).addEventListener("input", () => callList.show(callsFound()));
}
watch(["calls"], readCalls);
watch(["call", "tab"], () => callList.choose(state.call));
readCalls();
