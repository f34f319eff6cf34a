// The switch between the actual network and one router's belief, and the figures in the header.

const viewSwitch = byId("view");
const collator = new Intl.Collator("en", { numeric: true });
const byName = (a, b) => collator.compare(data.routers[a], data.routers[b]);
const routersByName = [...data.routers.keys()].sort(byName);

function caption() {
  if (!state.frame) return "";
  const { failed, dead } = state.frame;
  if (witness() === null) {
    const down = failed.length ? [`${plural(failed.length / 2, "link")} down`] : [];
    if (dead.length) down.push(`${plural(dead.length, "router")} dead`);
    return down.join(", ") || "Every link works";
  }
  if (dead.includes(witness())) return "It is dead, so this is the actual network";
  if (!beliefs()) return "Asking the router…";
  const wrong = linkReadings.filter(({ isWrong }) => isWrong).length;
  if (!wrong) return "It is right about every link";
  return `It is wrong about ${count(wrong)} of ${plural(links.length, "one-way link")}`;
}

function showView() {
  if (viewSwitch.value !== String(state.view)) viewSwitch.value = state.view;
  byId("caption").textContent = caption();
}

function showFigures() {
  if (!state.frame) return;
  const { clock, counters: { placed, up, crankbacks, advertisements_originated } } = state.frame;
  const digits = clock.is_paused ? 6 : clamp(1 - Math.floor(Math.log10(clock.speed)), 0, 6);
  const counts = [placed, up, crankbacks, advertisements_originated].map(count);
  const figures = [`${clock.t.toFixed(digits)}s`, ...counts];
  document.querySelectorAll(".tiles dd").forEach((tile, k) => (tile.textContent = figures[k]));
}

byId("stale-key").hidden = false; // or the map would move under the pointer as a router is chosen
refill(viewSwitch, [
  new Option("Actual load", "actual"),
  ...routersByName.map((router) => new Option(`${data.routers[router]}’s belief`, router)),
]);
viewSwitch.addEventListener("change", ({ target: { value } }) => {
  update({ view: value === "actual" ? value : Number(value) });
});
watch(["frame", "view"], showView);
watch(["clock"], showFigures);
