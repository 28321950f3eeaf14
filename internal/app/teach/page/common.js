// What both pages have: the data, the making of elements, and the controls. The
// recorded texts reach the document as text nodes, never as markup.
"use strict";

const byId = (id) => document.getElementById(id);
const pageData = JSON.parse(byId("data").textContent);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

const span = (className, ...children) => element("span", className, ...children);

// Scrolls a panel to the middle of its current part, or else to its newest.
// scrollIntoView would move the panels themselves, and the page around a frame.
function follow(panel, current) {
  const part = [...panel.querySelectorAll(current)].at(-1) ?? panel.querySelector("li:last-child");
  if (!part) return;
  const inner = part.getBoundingClientRect();
  const outer = panel.getBoundingClientRect();
  panel.scrollBy(
    inner.left - outer.left - Math.max(0, outer.width - inner.width) / 2,
    inner.top - outer.top - Math.max(0, outer.height - inner.height) / 2);
}

// A browser would end a line at the hyphen of an arrow.
const code = (text) => text.split(/(->)/).map((part, i) => (i % 2 ? span("arrow", part) : part));

// Draws a sentence whose odd parts are code. A line ends inside code only if no line
// can hold it, and then between the sides of an equation or between two solutions.
function prose(parts) {
  const stop = (text = "") => text.match(/^[.,:;]?/)[0]; // it stays with the code before it
  const sides = (text) => text.split(/(?<= )(?=~ )|(?<=, )(?=\S+ :=)/).map((side) => span("side", element("code", "", ...code(side))));
  return span("", ...parts.map((part, i) => {
    if (i % 2 === 0) return i ? part.slice(stop(part).length) : part;
    const drawn = span("side", ...sides(part));
    drawn.lastChild.append(stop(parts[i + 1]));
    return drawn;
  }));
}

// The controls

const framed = window !== top;
let position = 0;

// Moves to a step, or to the nearest that there is. The address keeps it, after a
// mark, for a link or a reload.
function moveTo(index, last, mark = "") {
  position = Math.max(0, Math.min(last, index));
  byId("first").ariaDisabled = byId("back").ariaDisabled = position === 0;
  byId("last").ariaDisabled = byId("next").ariaDisabled = position === last;
  byId("slider").max = last;
  byId("slider").value = position;
  byId("position").textContent = `${position} / ${last}`;
  if (!framed) history.replaceState(null, "", `#${mark}${position}`);
}

// Makes the keys, the buttons and the slider call show with the index of a step.
// A page may have keys of its own, and a panel that Up and Down scroll.
function connectControls(show, ownKeys, listing) {
  const first = () => show(0);
  const back = () => show(position - 1);
  const next = () => show(position + 1);
  const last = () => show(Infinity);

  // Scrolls the panel that has the focus, or the listing, if it can move. Otherwise it steps.
  function scrollOrStep(direction) {
    const panel = document.activeElement.closest(".scroller") ?? listing;
    const was = panel?.scrollTop;
    panel?.scrollBy(0, (direction * panel.clientHeight) / 3);
    if (panel?.scrollTop === was) show(position + direction);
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
    ["F2", () => (framed ? parent.postMessage({ key: "F2" }, "*") : byId("present").click())],
    ["m", () => byId("mil")?.click()],
    ...Object.entries(ownKeys),
  ]);

  addEventListener("keydown", (event) => {
    const ownKey = event.key === " " && event.target.matches("[type=checkbox], .fold");
    if (!keys.has(event.key) || ownKey || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    keys.get(event.key)(event);
  });
  // The page around a frame passes on the keys that it has no use for.
  addEventListener("message", ({ source, data }) => source === parent && keys.get(data?.key)?.(data));
  for (const [id, action] of Object.entries({ first, back, next, last })) {
    byId(id).addEventListener("click", action);
  }
  byId("slider").addEventListener("input", (event) => show(event.target.valueAsNumber));
}

// Turns the large type on or off. Each page draws itself again when its size changes.
function present(wanted) {
  if (wanted === document.documentElement.classList.contains("presenting")) return;
  document.documentElement.classList.toggle("presenting", wanted);
  dispatchEvent(new Event("resize"));
}

byId("present").addEventListener("change", (event) => present(event.target.checked));
if (framed) byId("present-label").remove(); // the page around it has the switch

addEventListener("message", ({ source, data }) => {
  if (source !== parent || !["light", "dark"].includes(data?.theme)) return;
  document.documentElement.dataset.theme = data.theme;
  present(data.presenting === true);
});
