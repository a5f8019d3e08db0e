// Clicks and drags. A thing has a `data-id`, and a `data-does`:
//   click   it is clicked
//   carry   it is clicked, or picked up and dropped elsewhere
//   slide   it is dragged, and Python hears of every step
//   sweep   a stretch of it is dragged out
//   submit  it is a form, with one field named "text"
// Places are reported in the units of the drawing's `data-field`: "left right top bottom".

import { forms } from "./forms.js";
import { keyboard, numbers, thingCalled } from "./keyboard.js";

const SLOP = 4; // pixels that a click may wander

function pickUp(thing, event) {
  const field = thing.closest("svg[viewBox]").querySelector("[data-field]");
  const box = field?.getBoundingClientRect();
  const [left, right, top, bottom] = field ? numbers(field.dataset.field) : [];
  const inField = (x, y) => [
    left + (x - box.x) / box.width * (right - left),
    top + (y - box.y) / box.height * (bottom - top),
  ];
  const from = { x: event.clientX, y: event.clientY }, seen = thing.getBoundingClientRect();
  const grip = field ? inField(from.x, from.y) : [0, 0];
  const start = thing.dataset.at ? numbers(thing.dataset.at) : grip;
  const at = (to) => field ? inField(to.x, to.y).map((v, i) => start[i] + v - grip[i]) : start;
  return { id: thing.dataset.id, does: thing.dataset.does, from, to: from, seen, start, at };
}

export function gestures(picture, report) {
  const caughtUp = keyboard(picture, report);
  const formRedrawn = forms(picture, report);
  const band = Object.assign(document.createElement("div"), { className: "fjsp-band" });
  let held = null;

  /** Keep what is held under the pointer, however far away the kernel is. */
  function follow() {
    const thing = held?.moved && thingCalled(picture, held.id);
    if (!thing) return;
    const { from, to, seen } = held;
    if (held.does === "sweep") {
      const stage = picture.getBoundingClientRect();
      band.style.cssText = `left: ${Math.min(from.x, to.x) - stage.x}px;
        top: ${seen.y - stage.y}px; width: ${Math.abs(to.x - from.x)}px; height: ${seen.height}px`;
      return picture.after(band);
    }
    thing.style.translate = "";
    const box = thing.getBoundingClientRect(), scale = thing.getScreenCTM().a;
    const sideways = thing.dataset.step?.endsWith(" 0");
    const x = seen.x + to.x - from.x - box.x, y = sideways ? 0 : seen.y + to.y - from.y - box.y;
    thing.style.translate = `${x / scale}px ${y / scale}px`;
    if (held.does === "carry") lift(thing);
  }

  /** SVG has no z-index, so a copy at the end of the drawing stands in for what is carried. */
  function lift(thing) {
    held.copy ??= document.createElementNS(thing.namespaceURI, "g");
    held.copy.setAttribute("class", "fjsp-carried");
    held.copy.style.translate = thing.style.translate;
    held.copy.replaceChildren(...thing.cloneNode(true).childNodes);
    thing.closest("svg[viewBox]").append(held.copy);
    thing.style.visibility = "hidden";
  }

  function move(event) {
    const first = !held.moved;
    held.to = { x: event.clientX, y: event.clientY };
    if (first && Math.hypot(held.to.x - held.from.x, held.to.y - held.from.y) < SLOP) return;
    held.moved = true;
    if (first) picture.getAnimations().forEach((glide) => glide.finish());
    follow();
    if (first || held.does !== "carry") tell("drag");
  }

  function tell(kind, onto) {
    report({ kind, id: held.id, start: held.start, at: held.at(held.to), onto });
  }

  function drop() {
    const under = document.elementsFromPoint(held.to.x, held.to.y);
    const ids = under.filter((e) => picture.contains(e)).map((e) => e.closest("[data-id]"));
    tell("drop", ids.map((thing) => thing?.dataset.id).find((id) => id && id !== held.id));
  }

  function putDown(event) {
    const thing = thingCalled(picture, held.id);
    if (held.moved && event.type === "pointerup") drop();
    else thing?.style.removeProperty("translate");
    thing?.style.removeProperty("visibility");
    held.copy?.remove();
    held.listening.abort();
    band.remove();
    if (held.moved) { // the browser follows a drag with a click, which is none
      picture.removeEventListener("click", click);
      setTimeout(() => picture.addEventListener("click", click));
    }
    held = null;
  }

  function click(event) {
    const thing = event.target.closest("[data-does=click], [data-does=carry]");
    if (thing) report({ kind: "click", id: thing.dataset.id });
  }

  picture.addEventListener("click", click);
  picture.addEventListener("pointerdown", (event) => {
    const thing = event.target.closest("svg [data-does]");
    if (held || event.button || !thing || thing.dataset.does === "click") return;
    held = { ...pickUp(thing, event), listening: new AbortController() };
    const options = { signal: held.listening.signal, capture: true, passive: false };
    addEventListener("pointermove", move, options);
    addEventListener("pointerup", putDown, options);
    addEventListener("pointercancel", putDown, options);
    addEventListener("keydown", (key) => key.key === "Escape" && putDown(key), options);
  });
  // A finger that holds something must not scroll the page.
  picture.addEventListener("touchmove", (e) => held && e.preventDefault(), { passive: false });
  /** Call this before the picture is redrawn, and `follow` after. */
  const letGo = () => held?.copy?.remove();
  const sliding = () => held?.does === "slide";
  return { follow, letGo, formRedrawn, sliding, answered: caughtUp };
}
