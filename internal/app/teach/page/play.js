// Moves through the frames, in the brief form or the full one.

let frames = pageData.brief;
let position = 0;

const framed = window !== top;

// The address keeps the step, for a link or a reload: #12 is step 12 of the
// full form, and #brief-5 is step 5 of the brief one.
const briefMark = "brief-";

function draw() {
  drawCaption();
  drawRule();
  markSource("lit", frame.lit);
  drawConstraints(frames === pageData.full);
  drawSubstitution();
  drawDerivation();
  point();
  follow(byId("source"), ".lit");
  follow(byId("constraints"), ".current");
  follow(byId("substitution"), ".current");
}

function show(index) {
  const last = frames.length - 1;
  position = Math.max(0, Math.min(last, index));
  frame = frames[position];
  before = frames[position - 1]?.now ?? -1;
  document.body.dataset.phase = frame.phase;
  byId("full").checked = frames === pageData.full;
  byId("first").ariaDisabled = byId("back").ariaDisabled = position === 0;
  byId("last").ariaDisabled = byId("next").ariaDisabled = position === last;
  byId("slider").max = last;
  byId("slider").value = position;
  byId("position").textContent = `${position} / ${last}`;
  draw();
  if (!framed) history.replaceState(null, "", `#${frames === pageData.full ? "" : briefMark}${position}`);
}

function showLinked() {
  const step = location.hash.slice(1);
  frames = /^\d/.test(step) ? pageData.full : pageData.brief;
  show(parseInt(step.replace(briefMark, ""), 10) || 0);
}

// Changes to the other form, at the same point of the inference.
function switchForm() {
  frames = frames === pageData.full ? pageData.brief : pageData.full;
  show(frames.findLastIndex(({ now }) => now <= frame.now));
}

const first = () => show(0);
const back = () => show(position - 1);
const next = () => show(position + 1);
const last = () => show(Infinity);

// Scrolls the panel that has the focus, or a listing in view, if it can move.
// Otherwise it steps.
function scrollOrStep(direction) {
  const panel = document.activeElement.closest(".scroller") ?? byId("listing");
  const was = panel.scrollTop;
  panel.scrollBy(0, (direction * panel.clientHeight) / 3);
  if (panel.scrollTop === was) show(position + direction);
}

const keys = new Map([
  ["Home", first],
  ["End", last],
  ["ArrowLeft", back],
  ["ArrowRight", next],
  ["PageUp", back],
  ["PageDown", next],
  ["ArrowUp", () => scrollOrStep(-1)],
  ["ArrowDown", () => scrollOrStep(1)],
  [" ", (event) => (event.shiftKey ? back() : next())],
  ["f", switchForm],
  ["m", () => byId("mil")?.click()],
]);

addEventListener("keydown", (event) => {
  const ownKey = event.key === " " && event.target.matches("[type=checkbox], .fold");
  if (!keys.has(event.key) || ownKey || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  keys.get(event.key)(event);
});
for (const [id, action] of Object.entries({ first, back, next, last })) {
  byId(id).addEventListener("click", action);
}
byId("slider").addEventListener("input", (event) => show(event.target.valueAsNumber));
byId("full").addEventListener("change", switchForm);
byId("mil")?.addEventListener("change", draw);

// A finger leaves the type up until the next touch.
const pointAt = (event) => point(pieces.find(({ node }) => node === event.target));
addEventListener("pointerover", pointAt);
addEventListener("pointerdown", pointAt);

addEventListener("message", ({ source, data }) => {
  if (source === parent && ["light", "dark"].includes(data?.theme)) document.documentElement.dataset.theme = data.theme;
});
addEventListener("hashchange", showLinked);
addEventListener("resize", draw);

// The style sheet sizes the source by its shape.
const lines = pageData.source.split("\n");
document.body.style.setProperty("--columns", lines.reduce((most, line) => Math.max(most, line.length), 1));
document.body.style.setProperty("--lines", lines.length);
byId("source").append(...pieces.map(({ node }) => node));
showLinked();
