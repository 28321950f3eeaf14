// Moves through the frames, in the brief form or the full one.

let frames = pageData.brief;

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
  moveTo(index, frames.length - 1, frames === pageData.full ? "" : briefMark);
  frame = frames[position];
  before = frames[position - 1]?.now ?? -1;
  document.body.dataset.phase = frame.phase;
  byId("full").checked = frames === pageData.full;
  draw();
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

connectControls(show, { f: switchForm }, byId("listing"));
byId("full").addEventListener("change", switchForm);
byId("mil")?.addEventListener("change", draw);

// A finger leaves the type up until the next touch.
const pointAt = (event) => point(pieces.find(({ node }) => node === event.target));
addEventListener("pointerover", pointAt);
addEventListener("pointerdown", pointAt);

addEventListener("hashchange", showLinked);
addEventListener("resize", draw);

// The style sheet sizes the source by its shape.
const lines = pageData.source.split("\n");
document.body.style.setProperty("--columns", lines.reduce((most, line) => Math.max(most, line.length), 1));
document.body.style.setProperty("--lines", lines.length);
byId("source").append(...pieces.map(({ node }) => node));
showLinked();
