// Changing a picture in place, so that nothing flickers and one can see what moved.

const CALM = matchMedia("(prefers-reduced-motion: reduce)");
const MOST_GLIDING = 1500; // with more, the browser would stutter
const CROWD = 60; // so many at once fly without their labels, and at their new widths

/** Make `old` look like `fresh`, touching only what differs. */
export function morph(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (!old.attributes || old.nodeName !== fresh.nodeName) return old.replaceWith(fresh);
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  const before = [...old.childNodes], after = [...fresh.childNodes];
  after.forEach((node, i) => before[i] ? morph(before[i], node) : old.append(node));
  before.slice(after.length).forEach((node) => node.remove());
}

/** Where each thing with a `data-key` is seen now, in its drawing's units. `x` is its middle. */
function whereabouts(picture) {
  const found = new Map();
  picture.querySelectorAll("svg[viewBox]").forEach((svg, number) => {
    const things = svg.querySelectorAll("[data-key]");
    if (things.length > MOST_GLIDING) return;
    const frame = svg.getBoundingClientRect();
    const scale = frame.width / svg.viewBox.baseVal.width;
    if (!scale) return; // it is not on the page
    for (const thing of things) {
      const shape = thing.querySelector("rect, line, path");
      const box = shape.getBoundingClientRect();
      const x = (box.x + box.width / 2 - frame.x) / scale, y = (box.y - frame.y) / scale;
      const width = shape.matches("rect") ? box.width / scale : 0;
      found.set(`${number} ${thing.dataset.key}`, { thing, x, y, width });
    }
  });
  return found;
}

/** A function that puts a thing some share of the way back to where it was. */
function mover(was, now, crowded) {
  const growth = was.width - now.width;
  const boxes = crowded || Math.abs(growth) < 0.5 ? [] : [...now.thing.querySelectorAll("rect")];
  const [x, width] = ["x", "width"].map((name) => Number(boxes[0]?.getAttribute(name)));
  const label = crowded ? now.thing.querySelector("text") : null;
  label?.setAttribute("visibility", "hidden");
  return (share) => {
    const [across, down] = [share * (was.x - now.x), share * (was.y - now.y)];
    if (share) now.thing.setAttribute("transform", `translate(${across} ${down})`);
    else {
      now.thing.removeAttribute("transform");
      label?.removeAttribute("visibility");
    }
    for (const box of boxes) {
      box.setAttribute("x", x - share * growth / 2);
      box.setAttribute("width", width + share * growth);
    }
  };
}

/** Call `change`. Whatever it moves glides there from where it was. */
export function gliding(picture, duration, change) {
  const before = duration > 0 && !CALM.matches ? whereabouts(picture) : new Map();
  picture.getAnimations().forEach((clock) => clock.cancel());
  change();
  const moves = [];
  for (const [key, now] of before.size ? whereabouts(picture) : []) {
    const was = before.get(key);
    if (!was || now.thing.style.translate) continue; // new, or held by the pointer
    const distance = Math.hypot(was.x - now.x, was.y - now.y, was.width - now.width);
    if (distance > 0.5) moves.push([was, now]);
  }
  if (!moves.length) return;
  const movers = moves.map(([was, now]) => mover(was, now, moves.length > CROWD));
  // One clock moves them all. With an animation for each bar, the factory stutters.
  const clock = picture.animate(null, { duration, easing: duration < 200 ? "linear" : "ease" });
  (function frame() {
    if (clock.playState === "idle") return; // a newer change has taken over
    const progress = clock.effect.getComputedTiming().progress ?? 1;
    movers.forEach((move) => move(1 - progress));
    if (progress < 1) requestAnimationFrame(frame);
  })();
}
