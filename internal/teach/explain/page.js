// Plays the film that page_film.go describes. It only chooses which recorded
// texts to show, and they reach the document as text nodes, never as markup.
"use strict";

const byId = (id) => document.getElementById(id);
const film = JSON.parse(byId("film").textContent);
const lastFrame = film.frames.length - 1;
let now = 0;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

const span = (className, ...children) => element("span", className, ...children);

// Returns those of some things that have appeared by the current frame.
const soFar = (things = []) => things.filter((thing) => thing.from <= now);

// Draws the current text in the history of a type, marked if it just changed.
function drawType(history) {
  const revisions = soFar(history);
  const latest = revisions.at(-1);
  if (!latest) return span("unknown", "?");
  return span(latest.from === now && revisions.length > 1 ? "type changed" : "type", latest.text);
}

// Source and caption

function drawSource({ lit }) {
  const text = film.source;
  const parts = lit
    ? [text.slice(0, lit.start), element("mark", "", text.slice(lit.start, lit.end)), text.slice(lit.end)]
    : [text];
  byId("source").replaceChildren(...parts);
}

function drawCaption({ rule = "", caption }) {
  byId("rule").textContent = rule;
  byId("caption").replaceChildren(...caption.map((part, i) => (i % 2 ? element("code", "", part) : part)));
}

// Constraints, unification and substitution

// Draws an equation so that, if it must wrap, it does so between its sides.
function drawEquation(text) {
  const [left, right] = text.split(" ~ ");
  return right ? span("text", span("side", left), " ", span("side", `~ ${right}`)) : span("text", text);
}

function drawConstraints(frame) {
  const rows = soFar(film.constraints).map(({ text, rule, solved }, i) => {
    const row = element("li", "", span("number", `${i + 1}.`), drawEquation(text), span("rule", rule));
    row.classList.toggle("solved", solved <= now);
    row.classList.toggle("current", i + 1 === frame.constraint);
    return row;
  });
  byId("constraints").replaceChildren(...rows);
}

function drawUnification(frame) {
  const steps = frame.constraint ? film.constraints[frame.constraint - 1].steps : [];
  const rows = soFar(steps).map(({ from, depth, text, rule, failed = false }) => {
    const row = element("li", "", drawEquation(text), span("rule", rule));
    row.style.setProperty("--depth", depth);
    row.classList.toggle("failed", failed);
    row.classList.toggle("current", failed || from === now);
    return row;
  });
  byId("unification").replaceChildren(...rows);
}

function drawSubstitution() {
  const rows = (film.substitution ?? [])
    .filter(({ type }) => type[0].from <= now)
    .map(({ variable, type }) =>
      element("li", type[0].from === now ? "current" : "", span("variable", `${variable} := `), span("text", drawType(type))));
  byId("substitution").replaceChildren(...rows);
}

// The derivation

const contextName = (number) => "Γ" + String(number).replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[digit]);

function drawContext({ base, rest = [] }) {
  const entries = rest.map((number) => {
    const { name, scheme } = film.assumptions[number];
    return span("", `${name} : `, drawType(scheme));
  });
  if (base) entries.unshift(contextName(base));
  return span("context", ...entries.flatMap((entry, i) => (i ? [", ", entry] : [entry])));
}

// Returns the trees that stand for a claim: its own, once it has appeared, and
// until then whatever has appeared above it.
function drawClaim(claim, frame) {
  const premises = (claim.premises ?? []).flatMap((premise) => drawClaim(premise, frame));
  if (claim.from > now) return premises;
  const context = drawContext(claim.context);
  const type = drawType(claim.scheme ? film.assumptions[claim.scheme].scheme : claim.type);
  const judgement = element("div", "judgement", context, context.hasChildNodes() ? " ⊢ " : "⊢ ", claim.term, " : ", type);
  judgement.classList.toggle("current", claim.id === frame.judgement);
  const tree = element("div", "inference",
    element("div", "premises", ...premises), element("div", "bar"), span("rule", claim.rule), judgement);
  tree.classList.toggle("open", type.matches(".unknown"));
  return [tree];
}

function drawDerivation(frame) {
  byId("tree").replaceChildren(...(film.roots ?? []).flatMap((root) => drawClaim(root, frame)));
  byId("contexts").replaceChildren(
    ...soFar(film.contexts).map((context, i) => element("li", "", `${contextName(i + 1)} = `, drawContext(context))));
}

// Fitting

// Below this scale text is too small to project, so its panel scrolls instead.
const smallestScale = 0.56;

function shrinkToFit(content) {
  content.style.setProperty("--scale", 1);
  if (!content.offsetWidth) return;
  const room = content.parentElement;
  const scale = Math.min(room.offsetWidth / content.offsetWidth, room.offsetHeight / content.offsetHeight);
  const slack = 0.97; // glyphs and borders do not shrink exactly in proportion
  content.style.setProperty("--scale", Math.min(1, Math.max(smallestScale, scale * slack)));
}

// Scrolls a panel to the middle of its current part, or else to its newest.
// scrollIntoView would move the panels themselves on a phone.
function follow(panel, current) {
  const part = panel.querySelector(current) ?? panel.querySelector("li:last-child");
  if (!part) return;
  const inner = part.getBoundingClientRect();
  const outer = panel.getBoundingClientRect();
  panel.scrollBy(
    inner.left - outer.left - Math.max(0, outer.width - inner.width) / 2,
    inner.top - outer.top - Math.max(0, outer.height - inner.height) / 2);
}

function fit() {
  shrinkToFit(byId("tree"));
  shrinkToFit(byId("listing"));
  follow(byId("source"), "mark");
  for (const id of ["constraints", "unification", "substitution", "derivation", "contexts"]) {
    follow(byId(id), ".current");
  }
}

// Stepping

function show(index) {
  now = Math.max(0, Math.min(lastFrame, index));
  const frame = film.frames[now];
  document.body.dataset.phase = frame.phase;
  drawSource(frame);
  drawCaption(frame);
  drawConstraints(frame);
  drawUnification(frame);
  drawSubstitution();
  drawDerivation(frame);
  byId("first").disabled = byId("back").disabled = now === 0;
  byId("last").disabled = byId("next").disabled = now === lastFrame;
  byId("slider").value = now;
  byId("position").textContent = `${now} / ${lastFrame}`;
  fit();
  history.replaceState(null, "", `#${now}`); // so that a link or a reload keeps the step
}

const first = () => show(0);
const back = () => show(now - 1);
const next = () => show(now + 1);
const last = () => show(lastFrame);
const showLinked = () => show(parseInt(location.hash.slice(1), 10) || 0);

// Scrolls a long listing if it is in view and can move, and otherwise steps.
function scrollOrStep(direction) {
  const panel = byId("ending");
  const before = panel.scrollTop;
  panel.scrollBy(0, (direction * panel.clientHeight) / 3);
  if (panel.scrollTop === before) show(now + direction);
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
]);

addEventListener("keydown", (event) => {
  if (!keys.has(event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  keys.get(event.key)(event);
});
for (const [id, action] of Object.entries({ first, back, next, last })) {
  byId(id).addEventListener("click", action);
}
byId("slider").addEventListener("input", (event) => show(event.target.valueAsNumber));
addEventListener("hashchange", showLinked);
addEventListener("resize", fit);

byId("slider").max = lastFrame;
showLinked();
