// A phone shows no scroll bars, and half a chart can pass for a whole one. So say that there is more.

const OUTER = ".cell_output, .table-wrapper, .math-wrapper";
const INNER = ".text_html, .fjsp-stage > div, pre, div.math";
const overflows = (box) => box.scrollWidth > box.clientWidth + 12;

const watcher = new ResizeObserver((changes) =>
  requestAnimationFrame(() => {
    for (const { target } of changes) {
      const parts = [target, ...target.querySelectorAll(INNER)];
      target.classList.toggle("fjsp-wide", parts.some(overflows));
    }
  })
);
document.querySelectorAll(OUTER).forEach((box) => watcher.observe(box));
