// Says "Working…" from the moment that a control is used until the kernel has dealt with it.
//
// It sends a message behind the control's own, and the kernel answers in order. While Python has
// slow work left, each answer prompts another message, which buys that work another slice.

const PATIENCE = 5000; // milliseconds
const ADVICE = "Waiting for the kernel. If it was restarted, choose Run ▸ Run All Cells.";
const USES = {
  click: "button.jupyter-button",
  change: ".jupyter-widgets :is(select, input)",
  keydown: ".noUi-handle, .ui-slider-handle", // the sliders of ipywidgets 8 and 7
  pointerdown: ".noUi-target, .ui-slider",
  "fjsp-asked": ".fjsp-stage, .fjsp-upload",
};

function render({ model, el }) {
  const view = Math.floor(Math.random() * 2 ** 31);
  const listening = new AbortController(), options = { capture: true, signal: listening.signal };
  let waiting = false, again = false, worry;
  el.classList.add("fjsp-pacer");
  el.innerHTML = "<span>Working…</span>";

  function ask() {
    again = waiting;
    if (waiting) return;
    waiting = true;
    el.classList.add("waiting");
    worry = setTimeout(giveAdvice, PATIENCE);
    setTimeout(() => { // after the control has sent its own message
      try {
        model.send({ view });
      } catch {
        giveAdvice();
      }
    });
  }

  function giveAdvice() {
    el.firstChild.textContent = ADVICE;
  }

  model.on("msg:custom", (reply) => {
    if (reply.view !== view) return;
    waiting = false;
    clearTimeout(worry);
    el.firstChild.textContent = "Working…";
    if (reply.more || again) ask();
    else el.classList.remove("waiting");
  });

  function heed() {
    el.classList.toggle("stale", model.get("working"));
    if (model.get("working") && !waiting) ask();
    else again ||= model.get("working");
  }
  model.on("change:working", heed);
  heed();

  for (const [name, control] of Object.entries(USES)) {
    document.addEventListener(name, ({ type, target }) => {
      if (!el.closest(".fjsp-panel")?.contains(target) || !target.closest(control)) return;
      if (type !== "fjsp-asked" && target.closest(".fjsp-stage")) return; // it needs no kernel
      if (type !== "pointerdown") return ask();
      addEventListener("pointerup", ask, { ...options, once: true });
    }, options);
  }
  return () => listening.abort();
}

export default { render };
