// Quantities as the command line writes them.

const BANDWIDTH_UNITS = [[1e12, "Tbps"], [1e9, "Gbps"], [1e6, "Mbps"], [1e3, "kbps"], [1, "bps"]];
const TIME_UNITS = [[1, "s"], [1e-3, "ms"], [1e-6, "µs"]];

const clamp = (number, least, most) => Math.min(most, Math.max(least, number));
const count = (number) => number.toLocaleString("en-US");
const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
const rounded = (number, digits = 4) => Number(number.toPrecision(digits));
const percent = (share) => `${(share * 100).toFixed(1)}%`;
const bandwidth = (rate) => scaled(rate, BANDWIDTH_UNITS, "0bps");

/** It is the middle that goes, since long names often differ only at the end. */
function shortened(text, most) {
  const letters = [...text];
  if (letters.length <= most) return text;
  const tail = Math.floor(most / 3);
  return [...letters.slice(0, most - tail - 1), "…", ...letters.slice(-tail)].join("");
}

/** Past an hour it reads as a clock does, so that no second is rounded away. */
function duration(time) {
  if (time < 3600) return scaled(time, TIME_UNITS, "0s");
  const twoDigits = (part) => String(Math.floor(part % 60)).padStart(2, "0");
  return `${Math.floor(time / 3600)}:${twoDigits(time / 60)}:${twoDigits(time)}`;
}

function scaled(amount, units, zero) {
  const unit = units.find(([scale]) => amount >= scale);
  return unit ? `${rounded(amount / unit[0])}${unit[1]}` : zero;
}

/** The least of these steps times a power of ten that is no less than an amount. */
function roundUp(amount, steps = [1, 2, 5, 10]) {
  const power = 10 ** Math.floor(Math.log10(amount));
  return rounded(steps.find((step) => step * power >= amount) * power);
}
