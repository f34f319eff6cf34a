// Beside each link, whether the chosen failure's tunnels have come to it, or lost ones ran on it.

const flows = svg("g", { class: "flows" });
layers.routes.before(flows);

function drawFlows() {
  const isWanted = byId("show-flows").checked && !state.call && !isIntact();
  if (!camera.places.length || !isWanted) return flows.replaceChildren();
  const used = { new: new Set(), lost: new Set() };
  for (const { tunnel, route, outcome } of changesOf(state.failure)) {
    if (outcome === "lost") tunnel.route.forEach((link) => used.lost.add(link));
    else if (outcome !== "unprotected") route.forEach((link) => used.new.add(link));
  }
  const shapes = ["new", "lost"].flatMap((kind, lane) =>
    [...used[kind]].map((link) => {
      const d = curveOf(links[link]).line(1, fullWidth() * (0.9 + 0.55 * lane) + 1);
      return svg("path", { class: `flow ${kind}`, "data-flow-link": link, d });
    }),
  );
  refill(flows, shapes);
}

function showCaption() {
  const { failure, call } = state;
  const subject = isIntact() ? "No failure" : `${failure.kind} ${failure.name}`;
  const lack = isIntact() || failure.routes ? "" : ": not on this page";
  byId("view").value = isIntact() ? "intact" : "after";
  byId("caption").title = byId("caption").textContent =
    subject + lack + (call ? ` · tunnel ${call.id}` : "");
}

byId("view").disabled = !failures.length;
byId("view").addEventListener("change", ({ target }) => update({ view: target.value }));
byId("show-flows").addEventListener("change", drawFlows);
watch(["places", "view", "call"], drawFlows);
watch(["view", "call"], showCaption);
