// Changing a picture in place, so that nothing flickers and one can see what moved.

const CALM = matchMedia("(prefers-reduced-motion: reduce)");
const MOST_GLIDING = 1500; // with more, the browser would stutter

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

/** Where each thing with a `data-key` is seen now, in the units of its own drawing. */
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
      const x = (box.x - frame.x) / scale, y = (box.y - frame.y) / scale;
      const width = shape.matches("rect") ? box.width / scale : 0;
      found.set(`${number} ${thing.dataset.key}`, { thing, x, y, width });
    }
  });
  return found;
}

/** Call `change`. Whatever it moves glides there from where it was. */
export function gliding(picture, duration, change) {
  const moving = duration > 0 && !CALM.matches;
  const before = moving ? whereabouts(picture) : new Map();
  for (const animation of picture.getAnimations({ subtree: true })) {
    if (animation.id === "glide") animation.cancel();
  }
  change();
  if (!before.size) return;
  for (const [key, now] of whereabouts(picture)) {
    const was = before.get(key);
    if (!was || now.thing.style.translate) continue; // new, or held by the pointer
    if (Math.hypot(was.x - now.x, was.y - now.y, was.width - now.width) < 0.5) continue;
    const stretch = now.width ? was.width / now.width : 1;
    const from = `matrix(${stretch}, 0, 0, 1, ${was.x - stretch * now.x}, ${was.y - now.y})`;
    const easing = duration < 200 ? "linear" : "ease-in-out";
    now.thing.animate({ transform: [from, "none"] }, { id: "glide", duration, easing });
  }
}
