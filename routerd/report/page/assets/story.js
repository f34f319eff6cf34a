// The chosen call's story: its attempts, each of which can be seen alone, and its ladder.

const WEAKEST = 7;
const storyPanel = byId("story");
const closeButton = byId("close-call"); // above the map, for when another tab is open
let storyOf = null; // the id of the call that is drawn

function showStory() {
  const { call } = state;
  storyPanel.hidden = call === null;
  closeButton.hidden = call === null;
  if (call === null) return;
  closeButton.textContent = `${shortened(call.id, 14)} ✕`;
  const facts = [
    call.isTunnel
      ? `a tunnel of ${bandwidth(call.bandwidth)}`
      : `${bandwidth(call.bandwidth)} at ${duration(call.at)}`,
    call.reserved && call.reserved !== call.bandwidth && `reserved ${bandwidth(call.reserved)}`,
    call.priority !== WEAKEST && `priority ${call.priority}`,
    call.setupTime !== null && `set up in ${duration(call.setupTime)}`,
    call.preempted && plural(call.preempted, "preemption"),
    call.outage && `out for ${duration(call.outage)}`,
    call.reason ? `blocked in ${call.reason}` : call.state,
  ];
  const scrollTop = call.id === storyOf ? storyPanel.scrollTop : 0;
  storyOf = call.id;
  const close = html("button", { click: closeStory }, "Close");
  const details = html("small", {}, facts.filter(Boolean).join(", "));
  refill(storyPanel, [
    html("h2", {}, html("span", {}, call.id), details, close),
    ...call.story.attempts.map(attemptButton),
  ]);
  const lack = data.log.length
    ? "This page has no log of this call, and so no ladder. Try routerd trace."
    : "Earlier attempts and the ladder need the routers’ logs, which this run did not keep.";
  const room = storyPanel.clientWidth - 16; // less a scroll bar
  if (call.story.rungs.length) storyPanel.append(...ladder(call.story, room));
  else storyPanel.append(html("p", { class: "note" }, lack));
  storyPanel.scrollTo(0, scrollTop);
}

function closeStory() {
  document.querySelector("#call-list [aria-current=true] button")?.focus();
  update({ call: null, attempt: null });
}

function attemptButton(attempt, index) {
  const hops = attempt.links.map((number) => {
    const { target, ordinal } = links[number];
    return data.routers[target] + (ordinal > 1 ? ` (by #${ordinal})` : "");
  });
  const route = [state.call.source, ...hops].join(" > ");
  const click = () => update({ attempt: state.attempt === index ? null : index });
  const isAlone = state.attempt === index;
  return html(
    "button",
    { class: "attempt", "aria-pressed": isAlone, title: "Show this attempt alone on the map", click },
    html("span", { class: `badge ${lookOfAttempt(attempt)}` }, index + 1),
    html("span", {}, `${route}: `, html("b", {}, attempt.outcome)),
  );
}

watch(["call", "tab"], showStory);
closeButton.addEventListener("click", closeStory);
watch(["attempt"], () => {
  storyPanel.querySelectorAll(".attempt").forEach((button, index) => {
    button.setAttribute("aria-pressed", index === state.attempt);
  });
});
document.addEventListener("keydown", ({ key }) => key === "Escape" && closeStory());
