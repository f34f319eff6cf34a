// Pauses, slows and steps a lab in virtual time.

const SPEEDS = [0.0005, 0.002, 0.01, 0.1, 1, 10, 100];
const speedSwitch = byId("speed");
let lastDelivered = null;

function showClock() {
  const { speed, is_paused, delivered } = state.frame.clock;
  byId("pause").textContent = is_paused ? "Resume" : "Pause";
  if (speed !== Number(speedSwitch.dataset.speed)) {
    const speeds = [...new Set([...SPEEDS, speed])].sort((a, b) => a - b);
    refill(speedSwitch, speeds.map((each) => new Option(`${each}×`, each)));
    speedSwitch.value = speedSwitch.dataset.speed = speed;
  }
  if (delivered) showDelivery(delivered);
}

/** The logs tell of a call's messages, but not of each advertisement that is passed on. */
function showDelivery({ t, link, kind, text }) {
  if (lastDelivered === `${t} ${text}`) return;
  lastDelivered = `${t} ${text}`;
  answer(text);
  if (kind === "advertisement") travel(null, { t: t - data.delay[link], link, kind });
}

function tellStep({ delivered }) {
  if (delivered) showDelivery(delivered);
  return delivered?.text ?? "No message has come. Place a call, or step again.";
}

const resume = (speed) => act({ type: "Resume", speed }, (clock) => `Running at ${clock.speed}×`);

byId("pause").addEventListener("click", () => {
  if (state.frame?.clock.is_paused) resume(null);
  else act({ type: "Pause" }, () => "Paused");
});
byId("step").addEventListener("click", () => {
  act({ type: "Step", signalling_only: byId("signalling-only").checked }, tellStep);
});
speedSwitch.addEventListener("change", () => resume(Number(speedSwitch.value)));
watch(["clock"], showClock);
