// The routers' logs, merged in order of time, with filters. They follow the time that the map
// shows: its last line is in the middle of the list, and the lines still to come are pale.

const LINES_BEFORE = 60;

const logList = new Listing(byId("log-list"), byId("log-count"), "line", logRow);
const logFilters = ["log-router", "log-event", "log-search", "log-from"].map(byId);

const logFollow = byId("log-follow");
let logLines = []; // those that pass the filters

const timeFollowed = () => (logFollow.checked ? timeShown() : null);

function logRow([t, router, event, details]) {
  const name = data.routers[router];
  return html(
    "tr",
    { class: t > (timeFollowed() ?? Infinity) ? "to-come" : "" },
    numberCell(t.toFixed(6)),
    html("td", { title: name }, shortened(name, 16)),
    cell(event),
    html("td", { class: "wide" }, details),
  );
}

function filterLog() {
  const [onlyRouter, onlyEvent, search, from] = logFilters.map((filter) => filter.value);
  const matches = matcher(search);
  const passes = ([t, router, event, details]) =>
    (!from || t >= Number(from)) &&
    (!onlyRouter || router === Number(onlyRouter)) &&
    (!onlyEvent || event === onlyEvent) &&
    matches(`${event} ${details}`);
  logLines = data.log.filter(passes);
}

function listLog() {
  if (state.tab !== "logs") return;
  const now = timeFollowed();
  if (now === null) return logList.renew(logLines);
  const last = logLines.findLastIndex(([t]) => t <= now);
  logList.show(logLines, Math.max(0, last - LINES_BEFORE));
  logList.body.rows[last - logList.first]?.setAttribute("aria-current", "time");
  logList.scrollTo(last);
}

function readLog() {
  const loggers = [...new Set(data.log.map(([, router]) => router))].sort(byName);
  const events = [...new Set(data.log.map(([, , event]) => event))].sort();
  offer(byId("log-router"), loggers.map((router) => new Option(data.routers[router], router)));
  offer(byId("log-event"), events.map((event) => new Option(event)));
  filterLog();
}

for (const filter of logFilters) {
  filter.addEventListener("input", () => {
    filterLog();
    logList.show(logLines);
    listLog();
  });
}
logFollow.addEventListener("change", listLog);
watch(["log"], readLog);
watch(["log", "tab", "frame", "view"], listLog);
readLog();
