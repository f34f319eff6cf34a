// The switch between the actual network, its mean, its peak, and one router's belief.

const viewSwitch = byId("view");

function caption() {
  if (isOverall()) return data.warmup ? "From the end of the warm-up" : "";
  const frame = data.frames[state.frame];
  if (witness() === null) {
    const failures = [
      frame.failed.length && `${plural(frame.failed.length / 2, "link")} down`,
      frame.dead.length && `${plural(frame.dead.length, "router")} dead`,
    ];
    return failures.filter(Boolean).join(", ") || "Every link works";
  }
  if (frame.dead.includes(witness())) return "It is dead at this time, and believes nothing";
  if (!knowsBelief(frame, witness())) return "Its belief was not sampled at this time";
  const wrong = linkReadings.filter((reading) => reading.isWrong).length;
  const extent = `${count(wrong)} of ${plural(links.length, "one-way link")}`;
  return `Off by ${WRONG_BY * 100}% or more on ${extent}`;
}

function showView() {
  viewSwitch.value = state.view;
  byId("stale-key").hidden = witness() === null;
  byId("unknown-key").hidden = !isOverall() || !data[state.view].includes(null);
  byId("caption").title = byId("caption").textContent = caption();
}

const byName = (a, b) => data.routers[a].localeCompare(data.routers[b], "en", { numeric: true });
const beliefOption = (router) => new Option(`${data.routers[router]}’s belief`, router);

if (data.frames.length) viewSwitch.append(new Option("Actual load", "actual"));
viewSwitch.append(new Option("Mean load over the run", "mean"));
viewSwitch.append(new Option("Peak load over the run", "peak"));
if (data.witnesses.length) {
  const group = html("optgroup", { label: "As one router believed it" });
  viewSwitch.append(refill(group, [...data.witnesses].sort(byName).map(beliefOption)));
}
viewSwitch.addEventListener("change", ({ target: { value } }) => {
  update({ view: Number.isNaN(Number(value)) ? value : Number(value) });
});
watch(["frame", "view"], showView);
