// Ticks while `playing`. The next tick waits for the interval, and for the kernel's answer.

function render({ model }) {
  const view = Math.floor(Math.random() * 2 ** 31);
  let unanswered = false, pause = null;

  function tick() {
    if (unanswered || pause || !model.get("playing")) return;
    unanswered = true;
    pause = setTimeout(() => {
      pause = null;
      tick();
    }, model.get("interval"));
    try {
      model.send({ view });
    } catch { // the kernel is gone, and no answer will come
      clearTimeout(pause);
    }
  }

  model.on("msg:custom", (reply) => {
    if (reply.view !== view) return;
    unanswered = false;
    tick();
  });
  model.on("change:playing", tick);
  tick();
  return () => clearTimeout(pause);
}

export default { render };
