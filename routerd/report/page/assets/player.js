// The slider and the play button. The slider is in seconds, and its keys step through the frames.

const PLAY_SECONDS = { least: 6, most: 20 };
const slider = byId("time");
const playButton = byId("play");
const lastFrame = data.frames.length - 1;
const FRAME_STEPS = new Map([
  ["ArrowLeft", -1],
  ["ArrowDown", -1],
  ["ArrowRight", 1],
  ["ArrowUp", 1],
  ["PageDown", -10],
  ["PageUp", 10],
  ["Home", -Infinity],
  ["End", Infinity],
]);
let playing = null;

function showFrame(frame) {
  if (lastFrame < 0) return;
  const view = isOverall() ? { view: "actual" } : {};
  update({ frame: clamp(frame, 0, lastFrame), ...view });
}

/** A call that a moment has put on the map belongs to that moment alone. */
function leaveMoment() {
  if (state.moment) update({ moment: null, call: null, attempt: null });
}

function seek(time) {
  pause();
  leaveMoment();
  showFrame(frameNearest(time));
}

function pause() {
  cancelAnimationFrame(playing);
  playing = null;
  playButton.textContent = "Play";
}

function play() {
  leaveMoment();
  showFrame(state.frame === lastFrame ? 0 : state.frame);
  const speed = span / clamp(span, PLAY_SECONDS.least, PLAY_SECONDS.most);
  const [from, began] = [data.frames[state.frame].t, performance.now()];
  const step = () => {
    const time = from + ((performance.now() - began) / 1000) * speed;
    const frame = data.frames.findLastIndex(({ t }) => t <= time);
    if (frame !== state.frame) showFrame(frame);
    if (frame === lastFrame) pause();
    else playing = requestAnimationFrame(step);
  };
  playButton.textContent = "Pause";
  playing = requestAnimationFrame(step);
}

function showTime() {
  if (lastFrame < 0) return;
  const { t } = data.frames[state.frame];
  slider.value = t;
  slider.setAttribute("aria-valuetext", duration(t));
  byId("clock").textContent = isOverall() ? state.view : duration(t);
}

slider.disabled = playButton.disabled = lastFrame < 1;
filled(slider, {
  max: span,
  input: () => seek(slider.valueAsNumber),
  keydown: (event) => {
    if (!FRAME_STEPS.has(event.key)) return;
    event.preventDefault();
    pause();
    leaveMoment();
    showFrame(state.frame + FRAME_STEPS.get(event.key));
  },
});
playButton.addEventListener("click", () => (playing === null ? play() : pause()));
watch(["tab"], () => state.tab === "calls" && update({ moment: null })); // to read its ladder
watch(["before"], () => {
  pause();
  showFrame(frameBefore(state.before));
});
watch(["frame", "view"], showTime);
