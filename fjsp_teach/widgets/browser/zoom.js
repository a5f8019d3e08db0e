// Zooming in time. A group with `data-zoom="left right horizon"` is stretched sideways, and its
// text keeps its shape. Python gives the ticks' step and each label for every level of zoom.

import { numbers } from "./keyboard.js";

const TOOLS = `<button aria-label="Zoom out" title="Zoom out">−</button>
<button aria-label="Zoom in" title="Zoom in, or Ctrl and the wheel">+</button>
<input type="range" min="0" max="1" step="0.002" aria-label="Scroll in time">`;

function renewTicks(ticks, step, from, to, pixel) {
  const pattern = ticks.firstChild;
  ticks.replaceChildren();
  for (let n = Math.ceil(from / step); n * step <= to; n++) {
    const tick = ticks.appendChild(pattern.cloneNode(true));
    const [line, text] = tick.children;
    for (const name of ["x1", "x2"]) line.setAttribute(name, pixel(n * step));
    text.setAttribute("x", pixel(n * step));
    text.textContent = Number((n * step).toFixed(3));
  }
}

export function zoom(el, picture, repaint) {
  const tools = Object.assign(document.createElement("div"), { className: "fjsp-zoom" });
  tools.innerHTML = TOOLS;
  const [out, closer, scroller] = tools.children;
  let level = 0, first = 0; // `first` is the share of the axis that is out of sight on the left
  let lastNow;
  const chart = () => picture.querySelector("[data-zoom]");

  function stretchGroup(group) {
    const [left, right, horizon] = numbers(group.dataset.zoom), times = 2 ** level;
    const step = numbers(group.dataset.steps)[level];
    const pixel = (time) => left + time / horizon * (right - left);
    const now = group.querySelector("[data-key=now] line")?.getAttribute("x1");
    if (now && now !== lastNow) follow((now - left) / (right - left));
    lastNow = now;
    const from = first * horizon;
    renewTicks(group.querySelector(".ticks"), step, from, from + horizon / times, pixel);
    for (const shape of group.querySelectorAll("[x], [x1]")) {
      for (const name of ["x", "x1", "x2"].filter((name) => shape.hasAttribute(name))) {
        shape.setAttribute(name, left + (shape.getAttribute(name) - pixel(from)) * times);
      }
      if (shape.matches("rect")) shape.setAttribute("width", shape.getAttribute("width") * times);
      for (let n = 1; n <= level; n++) {
        if (shape.dataset[`zoom${n}`]) shape.textContent = shape.dataset[`zoom${n}`];
      }
    }
    group.setAttribute("clip-path", group.dataset.clip);
  }

  /** Zoom by `levels`, keeping still what is at `share` of the way across. */
  function change(levels, share = 0.5) {
    const still = first + share / 2 ** level;
    level = Math.max(0, Math.min(level + levels, numbers(chart().dataset.steps).length - 1));
    scrollTo(still - share / 2 ** level);
  }

  /** Turn the page when the line for the present time leaves the view. */
  function follow(share) {
    if (share < first || share > first + 1 / 2 ** level) startAt(share);
  }

  function scrollTo(share) {
    startAt(share);
    repaint();
  }

  function startAt(share) {
    const most = 1 - 1 / 2 ** level;
    first = Math.max(0, Math.min(share, most));
    scroller.value = most && first / most;
  }

  function placeTools() {
    const field = chart()?.querySelector("[data-field]");
    if (!field) return tools.remove();
    if (!tools.parentNode) el.append(tools);
    scroller.hidden = level === 0;
    const below = field.getBoundingClientRect().bottom - el.getBoundingClientRect().top;
    tools.style.top = `${below + 19}px`;
  }

  out.onclick = () => change(-1);
  closer.onclick = () => change(1);
  scroller.oninput = () => scrollTo(scroller.value * (1 - 1 / 2 ** level));
  let turned = 0; // a touchpad sends a great many small turns
  picture.addEventListener("wheel", (event) => {
    const svg = event.target.closest("svg.gantt"), group = svg?.querySelector("[data-zoom]");
    const sideways = level > 0 && Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (!group || !(event.ctrlKey || sideways)) return;
    event.preventDefault();
    const [left, right] = numbers(group.dataset.zoom);
    if (!event.ctrlKey) return scrollTo(first + event.deltaX / (right - left) / 2 ** level);
    turned += event.deltaY;
    if (Math.abs(turned) < 30) return;
    const x = new DOMPoint(event.clientX).matrixTransform(svg.getScreenCTM().inverse()).x;
    change(-Math.sign(turned), (x - left) / (right - left));
    turned = 0;
  }, { passive: false });

  const resizing = new ResizeObserver(placeTools);
  resizing.observe(picture);
  return {
    stretch: (fresh) => level && fresh.querySelectorAll("[data-zoom]").forEach(stretchGroup),
    placeTools,
    stop: () => resizing.disconnect(),
  };
}
