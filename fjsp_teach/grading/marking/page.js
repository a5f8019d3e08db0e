// The marking page. Python holds the marks, and makes all HTML harmless before it comes here.

const PAGE = `
<header>
  <strong data-part="title"></strong>
  <progress data-part="progress" aria-label="Marked so far"></progress>
  <span data-part="left" role="status"></span>
  <button data-go="finish" title="Rewrite grades.csv, the feedback and upload/">Finish</button>
</header>
<div data-part="remarks" role="status"></div>
<main data-part="desk">
  <section data-part="guide" tabindex="0" aria-label="Question and rubric">
    <details open><summary>Rubric</summary><div data-part="rubric"></div></details>
    <details open><summary>Question</summary><div data-part="question"></div></details>
    <details><summary>Model answer</summary><div data-part="model"></div></details>
  </section>
  <section>
    <nav>
      <strong data-part="place"></strong> <bdi data-part="student"></bdi>
      <span data-part="saved" role="status"></span>
      <button data-go="names" data-part="names"></button>
      <button data-go="previous" aria-label="Previous answer">‹</button>
      <button data-go="next" aria-label="Next answer">›</button>
    </nav>
    <article data-part="answer" tabindex="0" aria-label="Answer"></article>
    <p data-part="alert" role="alert"></p>
    <div class="entry">
      <label>Points, of <span data-part="most"></span>
        <input data-part="points" inputmode="decimal" autocomplete="off"></label>
      <label>Comment <textarea data-part="comment" rows="2"></textarea></label>
      <button data-go="unmarked">Save and next</button>
    </div>
    <div data-part="earlier" role="group" aria-label="Earlier comments"></div>
  </section>
</main>
<footer>
  <kbd>Enter</kbd> save, and go to the next unmarked · <kbd>Tab</kbd> comment ·
  <kbd>↓</kbd> earlier comments · <kbd>Shift+Enter</kbd> new line ·
  <kbd>PgUp</kbd> <kbd>PgDn</kbd> scroll · <kbd>Alt+↑</kbd> <kbd>Alt+↓</kbd> previous, next ·
  <kbd>Ctrl+Enter</kbd> finish
</footer>`;

const STAYING = ["stay", "names"]; // requests after which the same answer is shown
const PATIENCE = 4000; // milliseconds before a silent kernel is reported

function render({ model, el }) {
  el.classList.add("fjsp-marking");
  el.dataset.lmSuppressShortcuts = "true"; // or JupyterLab would take the keys
  el.tabIndex = -1; // so that a click anywhere on the page keeps the keys here
  el.innerHTML = PAGE;
  const part = {};
  for (const each of el.querySelectorAll("[data-part]")) part[each.dataset.part] = each;

  let view = { key: null };
  const asked = []; // the requests that Python has not answered yet
  let watch, pause;

  const edited = () => part.points.value !== view.points || part.comment.value !== view.comment;
  const moving = () => asked.some((go) => !STAYING.includes(go));

  function send(go) {
    if (moving()) return; // keys typed ahead must not mark an answer that nobody has seen
    clearTimeout(pause);
    const points = part.points.value;
    // Enter confirms the old mark of a changed answer. Merely passing by does not.
    const confirms = go === "unmarked" && view.changed;
    const saves = view.key && (edited() || confirms);
    model.send(saves ? { go, key: view.key, points, comment: part.comment.value } : { go });
    asked.push(go);
    el.setAttribute("aria-busy", "true");
    part.points.readOnly = part.comment.readOnly = moving();
    clearTimeout(watch);
    if (go === "finish") part.remarks.textContent = "Writing the reports…";
    else watch = setTimeout(silent, PATIENCE);
  }

  function silent() {
    part.alert.textContent = "Not saved yet. Is fjsp-teach mark still running? Reload this page.";
  }

  function draw() {
    const [before, go] = [view, asked.shift()];
    view = model.get("view");
    if (!asked.length) clearTimeout(watch);
    el.setAttribute("aria-busy", String(asked.length > 0));
    part.points.readOnly = part.comment.readOnly = moving();
    drawProgress();
    part.desk.hidden = !view.key;
    if (!view.key) return;

    part.title.textContent = view.title;
    part.place.textContent = `Answer ${view.place} of ${view.total}`;
    part.student.textContent = view.student;
    part.names.textContent = view.student ? "Hide names" : "Show names";
    part.most.textContent = view.most;
    const changed = "This answer changed after you marked it. Enter confirms the mark.";
    part.alert.textContent = view.error || (view.changed ? changed : "");
    for (const name of ["rubric", "question", "model", "answer"]) {
      if (view[name] !== before[name]) part[name].innerHTML = view[name];
    }
    // What is being typed stays, unless another answer is shown.
    const stayed = STAYING.includes(go);
    if (view.key !== before.key || (!stayed && !view.error && !asked.length)) {
      part.points.value = view.points;
      part.comment.value = view.comment;
    }
    drawSaved();
    if (view.key !== before.key) part.answer.scrollTop = 0;
    if (view.key !== before.key || (go && !stayed)) focusPoints();
    if (!part.earlier.contains(document.activeElement)) drawEarlier();
    if (go === "unmarked" && !view.left && !view.error && !view.remarks.length) send("finish");
  }

  function drawProgress() {
    Object.assign(part.progress, { max: view.total || 1, value: view.total - view.left });
    part.left.textContent = view.total ? `${view.left} left to mark` : "Nothing to mark";
    const done = view.remarks.length ? ["The reports are rewritten.", ...view.remarks] : [];
    part.remarks.textContent = view.key ? done.join(" ") : view.error || done.join(" ");
  }

  function drawSaved() {
    const typed = [part.points.value.replace(",", "."), part.comment.value].map((t) => t.trim());
    const same = typed[0] === view.points && typed[1] === view.comment;
    part.saved.textContent = same && typed.join("") ? "Saved" : "";
  }

  function focusPoints() {
    part.points.focus({ preventScroll: true });
    part.points.select();
  }

  function drawEarlier() {
    const typed = part.comment.value.toLowerCase().split(/\s+/);
    const fitting = view.earlier.filter(([text]) =>
      text !== part.comment.value && typed.every((word) => text.toLowerCase().includes(word))
    );
    part.earlier.replaceChildren(...fitting.map(([text, points]) => {
      const button = document.createElement("button");
      button.textContent = points ? `${points} · ${text}` : text;
      button.title = text;
      button.tabIndex = -1;
      button.onmousedown = (event) => event.preventDefault(); // a blur would redraw the list
      button.onclick = () => reuse(text, points);
      return button;
    }));
  }

  function reuse(text, points) {
    if (moving()) return;
    part.comment.value = text;
    part.points.value ||= points;
    focusPoints();
    drawEarlier();
    send("stay");
  }

  // Returns whether the key was used.
  function press({ key, target, altKey, ctrlKey, metaKey, shiftKey, repeat }) {
    const typing = target === part.points || target === part.comment;
    const pressable = target.matches("button, summary");
    const listed = target.parentElement === part.earlier;
    const atEnd = target === part.points || target.selectionStart === target.value?.length;
    if (key === "Enter" && (ctrlKey || metaKey)) send("finish");
    else if (key === "Enter" && listed) target.click();
    else if (key === "Enter" && !pressable && !(shiftKey && target === part.comment)) {
      if (!repeat) send("unmarked");
    } else if (/^\d$/.test(key) && !typing) {
      focusPoints();
      return false; // the digit goes on into the box
    } else if (key === "ArrowDown" && altKey) send("next");
    else if (key === "ArrowUp" && altKey) send("previous");
    else if (key === "ArrowDown" && typing && atEnd) part.earlier.firstChild?.focus();
    else if (key === "ArrowDown" && listed) target.nextSibling?.focus();
    else if (key === "ArrowUp" && listed) (target.previousSibling ?? part.comment).focus();
    else if (key === "Escape") focusPoints();
    else if ((key === "PageDown" || key === "PageUp") && typing) {
      part.answer.scrollBy(0, (key === "PageUp" ? -0.8 : 0.8) * part.answer.clientHeight);
    } else return false;
    return true;
  }

  el.addEventListener("keydown", (event) => {
    event.stopPropagation();
    if (!event.isComposing && press(event)) event.preventDefault();
  });
  for (const button of el.querySelectorAll("[data-go]")) {
    button.onclick = () => send(button.dataset.go);
  }
  // JupyterLab would answer a click by moving the focus to its cell.
  el.addEventListener("mousedown", (event) => event.stopPropagation());
  const save = () => edited() && send("stay");
  part.points.onchange = part.comment.onchange = save;
  part.points.oninput = drawSaved;
  part.comment.oninput = () => {
    drawSaved();
    drawEarlier();
    clearTimeout(pause);
    pause = setTimeout(save, 400);
  };
  model.on("change:view", draw);
  draw();
  send("load");
  return () => model.off("change:view", draw);
}

export default { render };
