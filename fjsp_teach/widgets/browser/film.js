// Plays the frames that Python sent. The kernel hears only where the player comes to rest.

const CONTROLS = `<button class="play"></button><button>Back</button><button>Next</button>
<input type="range"><span></span>`;

export function film(model, el, paint) {
  const bar = Object.assign(document.createElement("div"), { className: "fjsp-player" });
  bar.innerHTML = CONTROLS;
  el.prepend(bar);
  const [play, back, next, slider, counter] = bar.children;
  let reel = model.get("film"), frame = model.get("frame"), timer = null;
  const last = () => reel.first + reel.frames.length - 1;

  function showControls() {
    frame = Math.max(reel.first, Math.min(frame, last()));
    bar.hidden = !reel.frames.length;
    play.textContent = timer ? "Pause" : "▶ Play";
    Object.assign(slider, { min: reel.first, max: last(), value: frame });
    slider.setAttribute("aria-label", reel.name);
    back.setAttribute("aria-disabled", frame === reel.first); // `disabled` would lose the focus
    next.setAttribute("aria-disabled", frame === last());
    counter.textContent = `${reel.name} ${frame} of ${last()}`;
  }

  function show(wanted, milliseconds) {
    frame = wanted;
    showControls();
    paint(milliseconds);
  }

  function stop() {
    clearInterval(timer);
    timer = null;
  }

  function rest() {
    stop();
    showControls();
    model.set("frame", frame);
    model.save_changes();
  }

  function advance() {
    show(frame === last() ? reel.first : frame + 1, Math.min(reel.interval, 500));
    if (frame === last()) rest();
  }

  function step(by) {
    show(frame + by);
    rest();
  }

  play.onclick = () => {
    if (timer) return rest();
    timer = setInterval(advance, reel.interval);
    advance();
  };
  back.onclick = () => step(-1);
  next.onclick = () => step(1);
  slider.oninput = () => {
    stop();
    show(Number(slider.value), 150);
  };
  slider.onchange = rest;

  function seek() {
    stop();
    show(model.get("frame"));
  }
  model.on("change:frame", () => model.get("frame") === frame || seek());
  model.on("change:film", () => {
    const before = reel;
    reel = model.get("film");
    if (reel.frames.length === before.frames.length) show(frame);
    else seek();
  });

  showControls();
  const markup = () => (reel.frames[frame - reel.first] ?? []).map((n) => reel.pieces[n]).join("");
  return { markup, stop, next };
}
