// @ts-check
"use strict";
const ZOOMS = [0.5, 0.75, 1, 1.5, 2, 3, 4];
const buttons = [...document.querySelectorAll("button")];
const changes = [...document.querySelectorAll("nav li > a")];
const split = /** @type {HTMLInputElement} */ (document.getElementById("split"));
let zoom = ZOOMS.indexOf(1);
let current = -1;

/** @param {string} view */
function show(view) {
  document.body.dataset.view = view;
  for (const button of buttons.filter((button) => button.dataset.view)) {
    button.setAttribute("aria-pressed", String(button.dataset.view === view));
  }
}

/** @param {number} step One step in or out, or 0 for the usual size. */
function zoomBy(step) {
  zoom = step ? Math.min(Math.max(zoom + step, 0), ZOOMS.length - 1) : ZOOMS.indexOf(1);
  document.body.style.setProperty("--zoom", String(ZOOMS[zoom]));
  document.getElementById("zoom")?.replaceChildren(`${ZOOMS[zoom] * 100}%`);
}

/** Brings a change into view, on its page and in the list. @param {number} index */
function goTo(index) {
  const change = changes[index];
  if (!change) return;
  changes[current]?.removeAttribute("aria-current");
  current = index;
  change.setAttribute("aria-current", "true");
  change.scrollIntoView({ block: "nearest" });
  const row = document.getElementById(change.getAttribute("href")?.slice(1) ?? "");
  row?.scrollIntoView();
  const place = `[data-place="${change.getAttribute("data-place")}"]`;
  const mark = row?.querySelector(`.after ${place}`) ?? row?.querySelector(place);
  mark?.scrollIntoView({ block: "center", inline: "nearest" });
}

/** @param {number} percent */
function splitAt(percent) {
  split.value = String(percent);
  document.body.style.setProperty("--split", `${split.value}%`);
}

for (const button of buttons) {
  const { view, zoom, step, key } = button.dataset;
  button.title = `Key: ${key}`;
  button.addEventListener("click", () => {
    if (view) show(view);
    if (zoom) zoomBy(Number(zoom));
    if (step) goTo(current + Number(step));
    else goTo(current);
  });
}
changes.forEach((change, index) =>
  change.addEventListener("click", (event) => {
    event.preventDefault();
    goTo(index);
  }),
);
document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  buttons.find((button) => button.dataset.key?.split(" ").includes(event.key))?.click();
});
split.addEventListener("input", () => splitAt(Number(split.value)));
/** @param {PointerEvent} event */
function drag(event) {
  const box = /** @type {Element} */ (event.target).closest("figure")?.getBoundingClientRect();
  if (box && event.buttons && document.body.dataset.view === "slider") {
    splitAt(((event.clientX - box.left) / box.width) * 100);
  }
}
document.addEventListener("pointerdown", drag);
document.addEventListener("pointermove", drag);
show("side");
