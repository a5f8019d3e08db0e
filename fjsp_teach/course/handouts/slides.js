// Deals a page's cells onto slides, and shows one slide at a time.

const SNUG = 0.85; // a slide may shrink this far to keep together what belongs together
const SWIPE = 40; // pixels
const main = document.querySelector("main");
const slides = [];
let current = 0;

// Dealing. A block is a child of a cell: a paragraph, a table, some code or an output.

function add(parent, tag, className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}

function startsSlide(block) {
  const type = block.parentElement.dataset.slide;
  if (!type) return block.matches("h1, h2, h3");
  return !block.previousElementSibling && type.endsWith("slide");
}

function belongsToPrevious(block) {
  const before = block.previousElementSibling;
  if (!before || startsSlide(block)) return false;
  return before.matches("h1, h2, h3, h4") ||
    block.matches(".code > *, ul, ol, table, p:has(> math[display=block])");
}

function groupsOf(cell) {
  const groups = [];
  for (const block of cell.children) {
    if (belongsToPrevious(block)) groups.at(-1).push(block);
    else groups.push([block]);
  }
  return groups.map((blocks) => ({ cell, blocks, starts: startsSlide(blocks[0]) }));
}

function newSlide() {
  slides.push(add(main, "section"));
  add(add(slides.at(-1), "div", "room"), "div", "content");
}

function fits(slide, zoom) {
  const room = slide.querySelector(".room"), content = room.firstChild;
  content.style.zoom = zoom;
  return room.scrollHeight <= room.clientHeight && room.scrollWidth <= room.clientWidth;
}

// Puts blocks on the last slide, and takes them off again if they overfill it, unless `anyway`.
function put(cell, blocks, anyway = false) {
  const content = slides.at(-1).querySelector(".content");
  const part = content.appendChild(cell.cloneNode());
  part.append(...blocks);
  if (anyway || fits(slides.at(-1), SNUG)) return true;
  part.remove();
  return false;
}

function isBare(slide) {
  return !slide.querySelector(".content > * > :not(h1, h2, h3, h4)");
}

function deal({ cell, blocks, starts }) {
  if (starts && !isBare(slides.at(-1))) newSlide();
  if (put(cell, blocks)) return;
  const fresh = !isBare(slides.at(-1));
  if (fresh) newSlide();
  if (put(cell, blocks, blocks.length === 1)) return;
  if (fresh) slides.pop().remove();
  // It is too much for one slide. Part the code from its outputs, or else every block.
  const cut = blocks.findIndex((block) => block.matches(".output"));
  const parts = cut > 0 ? [blocks.slice(0, cut), blocks.slice(cut)] : blocks.map((one) => [one]);
  for (const part of parts) deal({ cell, blocks: part });
}

function finish() {
  let heading = "";
  slides.forEach((slide, index) => {
    let zoom = 1;
    while (!fits(slide, zoom) && zoom > 0.05) zoom *= 0.97;
    heading = slide.querySelector("h1, h2")?.textContent ?? heading;
    const footer = add(slide, "footer");
    add(footer, "span").textContent = heading;
    add(footer, "span", "number").textContent = `${index + 1} / ${slides.length}`;
  });
}

// Opens every fold, and returns a function that closes them again.
function unfold() {
  const closed = document.querySelectorAll("details:not([open])");
  closed.forEach((fold) => fold.open = true);
  return () => closed.forEach((fold) => fold.open = false);
}

// Showing

function show(index) {
  current = Math.max(0, Math.min(index, slides.length - 1));
  slides.forEach((slide, each) => slide.classList.toggle("current", each === current));
  history.replaceState(null, "", `#${current + 1}`);
}

function next() {
  const fragment = slides[current].querySelector(".waiting");
  if (fragment) fragment.classList.remove("waiting");
  else show(current + 1);
}

function previous() {
  show(current - 1);
}

function followAddress() {
  const number = Number(location.hash.slice(1)), heading = document.querySelector(":target");
  show(Number.isInteger(number) ? number - 1 : slides.findIndex((one) => one.contains(heading)));
}

function scale() {
  const { clientWidth, clientHeight } = document.documentElement, [slide] = slides;
  const factor = Math.min(clientWidth / slide.offsetWidth, clientHeight / slide.offsetHeight);
  main.style.setProperty("--scale", factor);
}

const KEYS = {
  ArrowRight: next,
  ArrowDown: next,
  PageDown: next,
  ArrowLeft: previous,
  ArrowUp: previous,
  PageUp: previous,
  " ": (event) => event.shiftKey ? previous() : next(),
  Home: () => show(0),
  End: () => show(slides.length - 1),
};

function listen() {
  addEventListener("keydown", (event) => {
    if (!KEYS[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    document.activeElement.blur(); // or Space would also work the fold or button last clicked
    KEYS[event.key](event);
  });
  let start = null;
  addEventListener("touchstart", ({ touches }) => start = touches.length === 1 ? touches[0] : null);
  addEventListener("touchend", ({ changedTouches: [end] }) => {
    if (!start || visualViewport.scale > 1) return; // a pinch, or a look around after one
    if (end.clientX < start.clientX - SWIPE) next();
    if (end.clientX > start.clientX + SWIPE) previous();
  });
  const [back, forward] = document.querySelectorAll("body > nav button");
  back.onclick = previous;
  forward.onclick = next;
  addEventListener("hashchange", followAddress);
  addEventListener("resize", scale);
  addEventListener("beforeprint", () => addEventListener("afterprint", unfold(), { once: true }));
}

addEventListener("load", () => {
  const cells = [...main.children];
  const refold = unfold(); // so that each slide has room for its folds
  main.replaceChildren();
  newSlide();
  cells.flatMap(groupsOf).forEach(deal);
  finish();
  refold();
  for (const part of main.querySelectorAll("[data-slide=fragment]")) part.classList.add("waiting");
  listen();
  scale();
  followAddress();
});
