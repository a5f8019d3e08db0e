// A form with one field named "text", or with only a button that leads on from an explanation.

const READING = 1000; // milliseconds in which a press is taken for the second of a double Enter

/** Returns a function to call after each drawing. */
export function forms(picture, report) {
  let last = null;

  picture.addEventListener("submit", (event) => {
    event.preventDefault();
    if (event.target.getAnimations().length) return;
    const text = new FormData(event.target).get("text") ?? "";
    report({ kind: "submit", id: event.target.dataset.id, text });
  });

  picture.addEventListener("keydown", (event) => {
    const form = event.target.closest("form");
    if (!form || event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    event.stopPropagation(); // with Shift or Ctrl, the notebook would run the cell
    if (!event.repeat) form.requestSubmit(); // a key that is held down counts once
  });

  return () => {
    const form = picture.querySelector("form"), id = form?.dataset.id;
    if (last && id && id !== last) {
      form.getAnimations().forEach((wait) => wait.cancel());
      if (!form.elements.text) form.animate({ opacity: [0.3, 0.3] }, READING);
    }
    last = id;
  };
}
