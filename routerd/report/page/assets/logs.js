// The routers' logs, merged in order of time, with filters.

const logList = new Listing(byId("log-list"), byId("log-count"), "line", logRow);
const logFilters = ["log-router", "log-event", "log-search", "log-from"].map(byId);

function logRow([t, router, event, details]) {
  const name = data.routers[router];
  return html(
    "tr",
    {},
    numberCell(t.toFixed(6)),
    html("td", { title: name }, shortened(name, 16)),
    cell(event),
    html("td", { class: "wide" }, details),
  );
}

function listLog() {
  const [onlyRouter, onlyEvent, search, from] = logFilters.map((filter) => filter.value);
  const matches = matcher(search);
  const passes = ([t, router, event, details]) =>
    (!from || t >= Number(from)) &&
    (!onlyRouter || router === Number(onlyRouter)) &&
    (!onlyEvent || event === onlyEvent) &&
    matches(`${event} ${details}`);
  logList.show(data.log.filter(passes));
}

const loggers = [...new Set(data.log.map(([, router]) => router))].sort(byName);
const loggedEvents = [...new Set(data.log.map(([, , event]) => event))].sort();
for (const router of loggers) byId("log-router").append(new Option(data.routers[router], router));
for (const event of loggedEvents) byId("log-event").append(new Option(event));
for (const filter of logFilters) filter.addEventListener("input", listLog);
listLog();
