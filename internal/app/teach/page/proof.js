// Draws the derivation. Its text keeps a legible size, so it shows the current
// judgement and as many of the nearest others as fit, and folds the rest.

const contextName = (number) => "Γ" + String(number).replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[digit]);

function drawContext({ base, rest = [] }) {
  const entries = rest.map((index) => {
    const { name, scheme } = pageData.assumptions[index];
    return span("assumption", `${name} : `, drawType(scheme));
  });
  if (base) entries.unshift(contextName(base));
  return span("context", ...entries.flatMap((entry, i) => (i ? [", ", entry] : [entry])));
}

// Returns the nodes that stand for a claim in this frame: its own, once it has
// appeared, and until then whatever has appeared above it.
function grow(claim, parent) {
  if (claim.from > frame.now) return (claim.premises ?? []).flatMap((premise) => grow(premise, parent));
  const node = { claim, parent };
  node.premises = (claim.premises ?? []).flatMap((premise) => grow(premise, node));
  return [node];
}

const flatten = (nodes) => nodes.flatMap((node) => [node, ...flatten(node.premises)]);

// Draws the button that stands for a folded part, and moves the view there.
function drawFold(sign, label, node) {
  const fold = element("button", "fold", sign);
  fold.title = fold.ariaLabel = `${label} ${node.claim.term}`;
  fold.addEventListener("click", () => {
    drawDerivation(node.claim.id);
    byId("derivation").focus({ preventScroll: true });
  });
  return fold;
}

// Draws the premises that are not judgements, each once its types are known.
function drawConditions({ rule, term, type, conditions = [] }) {
  const now = (history = []) => history.findLast((revision) => revision.from <= frame.now)?.text;
  const rows = conditions.filter((c) => now(c.type) && (!c.record || now(c.record)))
    .map((c) => [...(c.record ? [drawType(c.record), " has "] : []), `${c.text} : `, drawType(c.type)]);
  if (rule === "T-Var" && now(type)) rows.push([`${term} : `, drawType(type), " ∈ Γ"]);
  if (rule === "T-Gen" && now(type)) {
    rows.push([`${now(type).replace(/^forall /, "").split(". ")[0].replaceAll(" ", ", ")} not free in Γ`]);
  }
  return rows.map((parts) => element("div", "condition", ...parts));
}

function drawNode(node, shown) {
  const { claim } = node;
  const context = drawContext(claim.context);
  const type = drawType(claim.type);
  const judgement = element("div", "judgement",
    span("side", context, context.hasChildNodes() ? " ⊢ " : "⊢ ", claim.term), " ", span("side", ": ", type));
  judgement.classList.toggle("current", claim.id === frame.judgement);
  const premises = node.premises.flatMap((premise, i) => {
    if (shown.has(premise)) return drawNode(premise, shown);
    return i === 0 || shown.has(node.premises[i - 1]) ? drawFold("⋯", "Show the proof of", premise) : [];
  });
  const tree = inference([...premises, ...drawConditions(claim)], claim.rule, judgement);
  tree.classList.toggle("open", type.matches(".unknown"));
  return tree;
}

// Draws some nodes, and the contexts that they name. Says whether that fits.
function drawNodes(shown) {
  byId("tree").replaceChildren(...[...shown].filter((node) => !shown.has(node.parent)).map((base) =>
    element("div", "base", drawNode(base, shown), base.parent ? drawFold("⋮", "Show how this is used in", base.parent) : "")));
  const named = new Set([...shown].map((node) => node.claim.context.base));
  const definition = ({ base, rest = [] }) => {
    if (!base || named.has(base)) return { base, rest };
    const inner = definition(pageData.contexts[base - 1]);
    return { base: inner.base, rest: [...inner.rest, ...rest] };
  };
  byId("contexts").replaceChildren(...(pageData.contexts ?? []).flatMap((context, i) =>
    (named.has(i + 1) ? element("li", "", `${contextName(i + 1)} = `, drawContext(definition(context))) : [])));
  const room = byId("derivation");
  return room.scrollWidth <= room.clientWidth && room.scrollHeight <= room.clientHeight;
}

// Each try lays the tree out again, so there is a limit to them.
const mostTries = 40;

function drawDerivation(id = frame.judgement) {
  const roots = (pageData.roots ?? []).flatMap((root) => grow(root));
  const all = flatten(roots);
  const focus = all.find((node) => node.claim.id === id) ?? roots.at(-1);
  const tree = byId("tree");
  tree.className = "";
  if (!focus || (all.length <= mostTries && drawNodes(new Set(all)))) {
    if (!focus) drawNodes(new Set());
    return;
  }
  // The instance of the rule is always there: with its premises side by side,
  // or else one over another, or else only its conclusion.
  let shown = new Set([focus, ...focus.premises]);
  if (!drawNodes(shown)) {
    tree.className = "stacked";
    if (!drawNodes(shown) && !drawNodes(shown = new Set([focus]))) shown = new Set([focus, ...focus.premises]);
  }
  const waiting = [...shown].flatMap((node) => [node.parent ?? [], node.premises].flat());
  for (let tries = 0; waiting.length > 0 && tries < mostTries; ) {
    const node = waiting.shift();
    if (shown.has(node)) continue;
    tries++;
    if (drawNodes(shown.add(node))) waiting.push(...[node.parent ?? [], node.premises].flat());
    else shown.delete(node);
  }
  drawNodes(shown);
  follow(byId("derivation"), ".current");
}
