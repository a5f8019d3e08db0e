// The pointer, or the keyboard's focus, lights all that has the same `data-job`, and outlines all
// that has the same `data-op`.

/** Returns a function that lights a redrawn picture again. */
export function lighting(picture) {
  let job, op, pressed;
  function relight() {
    for (const thing of picture.querySelectorAll("[data-job]")) {
      thing.classList.toggle("fjsp-dim", job !== undefined && thing.dataset.job !== job);
      thing.classList.toggle("fjsp-job", thing.dataset.job === job);
    }
    for (const thing of picture.querySelectorAll("[data-op]")) {
      thing.classList.toggle("fjsp-lit", thing.dataset.op === op);
    }
  }
  function light(target) {
    job = target?.closest("[data-job]")?.dataset.job;
    op = target?.closest("[data-op]")?.dataset.op;
    relight();
  }
  picture.addEventListener("pointerover", (event) => {
    const dragging = event.buttons || picture.querySelector("[style*=translate]");
    const under = event.target.closest("[data-op]")?.dataset.op;
    if (under !== pressed) pressed = undefined;
    light(dragging || pressed ? null : event.target);
  });
  picture.addEventListener("focusin", (event) => {
    if (event.target.matches(":focus-visible")) light(event.target);
  });
  // A finger cannot rest on a thing, so a tap lights it, unless the tap does something else.
  picture.addEventListener("pointerup", ({ pointerType, target }) => {
    if (pointerType === "touch" && !target.closest("[data-does]")) light(target);
  });
  picture.addEventListener("pointerleave", (event) => event.pointerType === "touch" || light(null));
  picture.addEventListener("pointercancel", () => light(null));
  // After an action, the whole result should be seen, until the pointer moves on.
  picture.addEventListener("pointerdown", (event) => {
    pressed = event.target.closest("[data-op]")?.dataset.op;
  });
  for (const name of ["pointerdown", "focusout", "keydown"]) {
    picture.addEventListener(name, () => light(null), true);
  }
  return () => job === undefined || relight();
}
