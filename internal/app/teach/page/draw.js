// Draws a frame of the data that data.go describes.

// The frame on show, and the step at which the frame before it ended.
let frame = pageData.brief[0];
let before = -1;

// Returns those of some things that have appeared by the current frame.
const soFar = (things = []) => things.filter((thing) => thing.from <= frame.now);

// Draws the current text in the history of a type, marked if it just changed.
function drawType(history) {
  const revisions = soFar(history);
  const latest = revisions.at(-1);
  if (!latest) return span("unknown", "?");
  return span(latest.from > before && revisions[0].from <= before ? "type changed" : "type", ...code(latest.text));
}

// The source

const size = ({ start, end }) => end - start;
const holds = (outer, inner) => outer.start <= inner.start && inner.end <= outer.end;

// The source is cut wherever a part starts or ends. Each piece knows the
// smallest part around it.
const pieces = (() => {
  const extents = [...pageData.parts, ...pageData.full.flatMap(({ lit }) => lit ?? [])];
  const cuts = [...new Set([0, pageData.source.length, ...extents.flatMap(({ start, end }) => [start, end])])].sort((a, b) => a - b);
  const parts = pageData.parts.toSorted((a, b) => size(a) - size(b));
  return cuts.slice(1).map((end, i) => {
    const piece = { start: cuts[i], end, node: span("", pageData.source.slice(cuts[i], end)) };
    return { ...piece, part: parts.find((part) => holds(part, piece)) };
  });
})();

function markSource(className, extent) {
  for (const piece of pieces) piece.node.classList.toggle(className, Boolean(extent) && holds(extent, piece));
}

// Shows the type of a part under the piece that is pointed at, or hides it.
function point(piece) {
  const label = byId("pointed");
  markSource("pointed", piece?.part);
  label.hidden = !piece?.part;
  if (label.hidden) return;
  const last = piece.part.type.at(-1).text;
  const known = soFar(piece.part.type).at(-1)?.text ?? last;
  label.replaceChildren(`${piece.part.text} : `, span("type", last));
  if (known !== last) label.append(element("small", "", `so far: ${known}`));
  const at = [...piece.node.getClientRects()].at(-1);
  label.style.left = "0";
  label.style.left = `${Math.max(0, Math.min(at.left, innerWidth - label.offsetWidth - 8))}px`;
  label.style.top = `${at.bottom + 6}px`;
}

// The caption and the rule

function drawCaption() {
  byId("caption").replaceChildren(prose(frame.caption));
}

// Draws premises over a conclusion, with the name of their rule by the bar.
function inference(premises, name, conclusion) {
  return element("div", "inference", element("div", "premises", ...premises), element("div", "bar"), span("rule", name), conclusion);
}

function drawRule() {
  const rule = pageData.rules[frame.rule];
  const line = (text) => element("div", "judgement", text);
  const idle = frame.phase === "fail" || frame.phase === "error" ? "No rule applies." : "The rule in use appears here.";
  byId("rule").replaceChildren(...(rule
    ? [inference((rule.premises ?? []).map(line), rule.name, line(rule.conclusion)), element("p", "gist", rule.gist)]
    : [element("p", "gist", idle)]));
}

// Constraints and the substitution

// Draws an equation so that, if it must wrap, it does so between its sides.
function drawEquation(text) {
  const [left, right] = text.split(" ~ ");
  return right ? span("text", span("side", ...code(left)), " ", span("side", ...code(`~ ${right}`))) : span("text", text);
}

function drawUnification({ from, depth, text, rule, failed = false }) {
  const row = element("li", "unification", drawEquation(text), span("rule", rule));
  row.style.setProperty("--depth", depth);
  row.classList.toggle("failed", failed);
  row.classList.toggle("current", failed || from === frame.now);
  return row;
}

// Under the current constraint stand the steps that solve it. The brief form
// has only what the constraint has become, if the substitution has changed it.
function drawConstraints(full) {
  const rows = soFar(pageData.constraints).flatMap(({ text, rule, solved, steps }, i) => {
    const row = element("li", "constraint", span("number", `${i + 1}.`), drawEquation(text), span("rule", rule));
    const current = i + 1 === frame.constraint;
    row.classList.toggle("solved", solved <= frame.now);
    row.classList.toggle("current", current);
    const taken = soFar(current ? steps : []);
    const brief = taken.slice(0, 1).filter((step) => step.text !== text).map((step) => ({ ...step, rule: "by now" }));
    return [row, ...(full ? taken : brief).map(drawUnification)];
  });
  byId("constraints").replaceChildren(...rows);
}

function drawSubstitution() {
  const rows = (pageData.substitution ?? [])
    .filter(({ type }) => type[0].from <= frame.now)
    .map(({ variable, type }) => element("li", type[0].from > before ? "current" : "", `${variable} := `, drawType(type)));
  byId("substitution").replaceChildren(...rows);
}
