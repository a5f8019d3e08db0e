// A phone shows no scroll bars, and half a chart can pass for a whole one. So say that there is more.

const overflows = (box) => box.scrollWidth > box.clientWidth + 12;

const watcher = new ResizeObserver((changes) =>
  requestAnimationFrame(() => {
    for (const { target } of changes) {
      const parts = [target, ...target.querySelectorAll(".text_html, .fjsp-stage > div")];
      target.classList.toggle("fjsp-wide", parts.some(overflows));
    }
  })
);
document.querySelectorAll(".cell_output, .table-wrapper").forEach((box) => watcher.observe(box));
