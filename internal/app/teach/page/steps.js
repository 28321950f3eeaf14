// Draws the steps of an evaluation, from the data that steps.go describes.

const { steps, ending, error } = pageData;

// How many earlier steps are drawn above the present one.
const remembered = 60;

// A redex of several lines is marked without its indentation.
const marked = (redex) => redex.split(/(\n *)/).map((part, i) => (i % 2 ? part : part && span("lit", ...code(part))));

const drawTerm = ([before, redex, after] = ["", "", ""]) =>
  span("term", ...code(before), ...marked(redex), ...code(after));

function drawHistory() {
  const from = Math.max(0, position - remembered);
  const rows = steps.slice(from, position + 1).map(({ term, rule = "" }, i) =>
    element("li", from + i === 0 ? "start" : "", drawTerm(term), span("rule", rule)));
  rows.at(-1).classList.add("now");
  const panel = byId("history");
  panel.replaceChildren(...rows);
  panel.scrollTop = panel.scrollHeight;
  if (rows.at(-1).offsetHeight > panel.clientHeight) follow(panel, ".now .lit");
}

function drawCaption() {
  const { note } = steps[position];
  const upcoming = steps[position + 1];
  const sentences = note ? [prose(note)] : [];
  if (upcoming) {
    sentences.push(span("", "Next: ", span("rule", upcoming.rule), steps[position].term[1] ? ", at the marked part." : "."));
  } else {
    sentences.push(...ending.map(prose));
    if (error) sentences.push(span("error", `It ends in an error: ${error}`));
  }
  byId("caption").replaceChildren(...sentences.flatMap((sentence) => [sentence, " "]));
}

// A step has a store only if it changed that. What is news was news only then.
function drawStore() {
  const changedAt = steps.findLastIndex(({ store }, i) => store && i <= position);
  const rows = (steps[changedAt]?.store ?? []).map(({ name, value, news }) =>
    news && changedAt === position
      ? element("li", "changed", `${name} ↦ ${value} `, element("small", "", `(${news})`))
      : element("li", "", `${name} ↦ ${value}`));
  byId("store").replaceChildren(...rows);
  follow(byId("store"), ".changed");
}

function drawOutput() {
  const earlier = steps.slice(0, position).map(({ output = "" }) => output).join("");
  const panel = byId("output");
  panel.replaceChildren(earlier, span("changed", steps[position].output ?? ""));
  panel.scrollTop = panel.scrollHeight;
}

function draw() {
  drawCaption();
  drawHistory();
  drawStore();
  drawOutput();
  byId("mil-term").replaceChildren(drawTerm(steps[position].mil));
  follow(byId("mil-term"), ".lit");
  byId("skip")?.setAttribute("aria-disabled", !resultOfCall());
}

function show(index) {
  moveTo(index, steps.length - 1);
  draw();
}

// If the redex is a call that returns, this is the index of the step in which it has.
const resultOfCall = () => steps[position + 1]?.returns;

const skip = () => show(resultOfCall() ?? position);

// Goes back to the outermost of the calls that have just returned.
function skipBack() {
  const entered = steps.findIndex(({ returns }) => returns === position);
  if (entered > 0) show(entered - 1);
}

connectControls(show, { s: skip, S: skipBack });
byId("skip")?.addEventListener("click", skip);
byId("mil")?.addEventListener("change", draw);

// A swipe turns the page, as in a book. Two fingers are a zoom, and a finger on a zoomed page moves it.
let touched;
const main = document.querySelector("main");
main.addEventListener("touchstart", ({ touches }) => {
  touched = touches.length === 1 && visualViewport.scale < 1.05 ? touches[0] : undefined;
}, { passive: true });
main.addEventListener("touchend", ({ changedTouches: [lifted] }) => {
  if (!touched) return;
  const across = lifted.clientX - touched.clientX;
  if (Math.abs(across) > 40 + Math.abs(lifted.clientY - touched.clientY)) show(position - Math.sign(across));
});

// A program with no effects leaves their room to its steps.
byId("store-panel").hidden = !steps.some(({ store }) => store);
byId("output-panel").hidden = !steps.some(({ output }) => output);
byId("effects").hidden = byId("store-panel").hidden && byId("output-panel").hidden;

const showLinked = () => show(location.hash ? parseInt(location.hash.slice(1), 10) || 0 : pageData.start);
addEventListener("hashchange", showLinked);
addEventListener("resize", draw);
showLinked();
