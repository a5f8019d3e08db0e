// The marking page. Python holds the marks, and makes all HTML harmless before it comes here.
// Each view of the page has its own place, and waits for one reply at a time.

const PAGE = `
<header>
  <strong data-part="title"></strong>
  <progress data-part="progress" aria-label="Marked so far"></progress>
  <span data-part="left" role="status"></span>
  <button data-go="finish" title="Rewrite grades.csv, the feedback and upload/">Finish</button>
</header>
<div data-part="remarks" role="status"></div>
<p data-part="idle" role="status" hidden>
  <span data-part="why"></span> <button data-go="next">Look at the answers</button>
</p>
<main data-part="desk" hidden>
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
    <div data-part="choices" role="group" tabindex="-1" aria-label="Your choice"></div>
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

const FIELDS = ["points", "comment"];
const STAYING = ["stay", "look"]; // requests during which typing can go on
const HELD_KEYS = ["Enter", "Tab", "ArrowDown", "ArrowUp", "Escape"];
const PATIENCE = 4000; // milliseconds before a silent kernel is reported
const LOOK_EVERY = 2000; // milliseconds, for what other markers and `grade` have done
const RELOADED = "fjsp-teach-marking-view";

function render({ model, el }) {
  el.classList.add("fjsp-marking");
  el.dataset.lmSuppressShortcuts = "true"; // or JupyterLab would take the keys
  el.tabIndex = -1; // so that a click anywhere on the page keeps the keys here
  el.innerHTML = PAGE;
  const part = {};
  for (const each of el.querySelectorAll("[data-part]")) part[each.dataset.part] = each;

  const view = crypto.getRandomValues(new Uint32Array(4)).join("-");
  let entry = null; // what is shown
  let last = ""; // the key that was shown before the page went empty
  let seen = {}; // the version, points and comment that a save may replace without asking
  const filled = {}; // what each box held when it was last filled or saved
  let conflicts = [];
  let error = "";
  let names = false;
  let asked = null; // the request that Python has not answered yet
  let ahead = []; // keys and clicks that wait for that answer
  let turn = 0;
  let watch, pause;

  const edited = (field) => tidy(field, part[field].value) !== tidy(field, filled[field]);
  const waiting = () => ahead.length > 0 || (asked && !STAYING.includes(asked.go));

  // Talking to Python

  function send(go, more = {}) {
    if (asked) {
      ahead.unshift(() => send(go, more));
      return drawBusy();
    }
    const edits = go === "look" ? [] : editsFor(go);
    if (go !== "look") clearTimeout(pause);
    const where = { at: entry?.key ?? "", last, version: seen.version };
    asked = { view, turn: ++turn, go, names, ...where, edits, ...more };
    model.send(asked);
    if (go === "finish") part.remarks.textContent = "Writing the reports…";
    else watch = setTimeout(silent, PATIENCE);
    drawBusy();
  }

  function editsFor(go) {
    if (!entry) return [];
    // Enter confirms the old mark of a changed answer. Merely passing by does not.
    const confirms = go === "unmarked" && entry.confirms;
    return entry.boxes
      .filter((field) => edited(field) || (field === "points" && confirms))
      .map((field) => ({ field, was: seen[field], now: part[field].value }));
  }

  function silent() {
    const text = "There is no answer yet. Is fjsp-teach mark still running? Then reload this page.";
    part.alert.textContent = part.why.textContent = text;
  }

  function receive(reply) {
    if (reply.view !== view || reply.turn !== asked?.turn) return;
    const request = asked;
    asked = null;
    clearTimeout(watch);
    take(reply, request);
    if ((reply.error || reply.conflicts.length) && !STAYING.includes(request.go)) {
      // Keys that were meant for the next answer must not land on this one.
      if (ahead.length) error += " What you typed after it was left out.";
      ahead = [];
    }
    draw(reply, request);
    while (ahead.length && !asked) ahead.shift()();
    const justMarked = reply.went === "unmarked" && request.at && reply.left === 0;
    if (justMarked && !asked && !error) send("finish");
    drawBusy();
  }

  function take(reply, request) {
    if (request.go !== "look" || reply.error) error = reply.error;
    if (request.go !== "look") conflicts = reply.conflicts;
    if (!("entry" in reply)) return;
    const before = entry;
    entry = reply.entry;
    if (before) last = before.key;
    if (entry?.key !== before?.key) {
      const unsaved = before && STAYING.includes(request.go) && FIELDS.some(edited);
      if (unsaved) error = "That answer is no longer among the work to mark.";
      conflicts = [];
      seen = { version: entry?.version, points: entry?.points, comment: entry?.comment };
      for (const field of FIELDS) fill(field, entry?.[field] ?? "");
      return;
    }
    if (!entry) return;
    if (reply.reread) seen.version = entry.version;
    for (const { field, now } of request.edits) {
      if (!reply.saved.includes(field)) continue;
      filled[field] = now;
      seen[field] = field === "points" ? tidy(field, now) : entry.comment;
    }
    // What is being typed stays. A box that was left alone shows what others have saved.
    for (const field of FIELDS) {
      const differs = tidy(field, filled[field]) !== tidy(field, entry[field]);
      if (differs && !edited(field)) fill(field, entry[field]);
    }
  }

  function fill(field, value) {
    part[field].value = filled[field] = value;
    if (field === "points" && document.activeElement === part.points) part.points.select();
  }

  // Drawing

  function draw(reply, request) {
    if ("left" in reply) drawProgress(reply);
    if (request.go === "finish") {
      part.remarks.textContent = reply.remarks?.join(" ") ?? "";
      if (reply.remarks) part.remarks.prepend("The reports are rewritten. ");
    } else if (reply.saved.length || "counts" in request) part.remarks.textContent = "";
    const hadFocus = el.contains(document.activeElement);
    part.desk.hidden = !entry;
    part.idle.hidden = Boolean(entry);
    if (entry) drawEntry();
    else drawIdle(reply);

    const arrived = (entry?.key ?? "") !== request.at;
    if (arrived) part.answer.scrollTop = 0;
    const isFirst = request.turn === 1;
    if (reply.conflicts.length && hadFocus && request.go !== "stay") part.choices.focus();
    else if ((arrived || !STAYING.includes(request.go)) && (hadFocus || isFirst)) focusEntry();
  }

  function drawProgress({ total, left }) {
    Object.assign(part.progress, { max: total || 1, value: total - left });
    part.left.textContent = total ? `${left} left to mark` : "Nothing to mark";
  }

  function drawIdle({ left }) {
    const elsewhere = "What is left is new, or open in another tab. Enter looks for a free answer.";
    part.title.textContent = "";
    part.why.textContent = error || (left ? elsewhere : "Everything is marked.");
  }

  function drawEntry() {
    part.title.textContent = entry.title;
    part.place.textContent = `Answer ${entry.place} of ${part.progress.max}`;
    part.student.textContent = entry.student;
    part.names.textContent = names ? "Hide names" : "Show names";
    part.most.textContent = entry.most;
    part.guide.hidden = !entry.question;
    for (const field of FIELDS) part[field].parentElement.hidden = !entry.boxes.includes(field);
    for (const name of ["rubric", "question", "model", "answer"]) {
      if (part[name].source !== entry[name]) part[name].innerHTML = part[name].source = entry[name];
    }
    part.alert.textContent = [error, notice()].filter(Boolean).join(" ");
    drawChoices();
    if (!part.earlier.contains(document.activeElement)) drawEarlier();
  }

  function notice() {
    if (conflicts.length) {
      const { field, theirs, mine } = conflicts[0];
      return `Somebody else has changed the ${field} to ${quoted(theirs)}. ` +
        `Yours is ${quoted(mine)}, and is not saved. Which counts?`;
    }
    if (seen.version !== entry.version) return "This answer has just changed. Read it again.";
    const theirs = FIELDS.find((field) => tidy(field, seen[field]) !== tidy(field, entry[field]));
    if (theirs) return `Somebody else has changed the ${theirs} to ${quoted(entry[theirs])}.`;
    return entry.asks || (entry.shared ? "This answer is also open in another tab." : "");
  }

  function drawChoices() {
    const options = conflicts.length
      ? [{ label: "Keep theirs", keep: "theirs" }, { label: "Use mine", keep: "mine" }]
      : entry.choices;
    if (part.choices.source === JSON.stringify(options)) return;
    part.choices.source = JSON.stringify(options);
    part.choices.replaceChildren(...options.map((each) => button(each.label, () => choose(each))));
  }

  function drawEarlier() {
    const typed = part.comment.value.toLowerCase().split(/\s+/);
    const fitting = (entry?.earlier ?? []).filter(([text]) =>
      text !== part.comment.value && typed.every((word) => text.toLowerCase().includes(word))
    );
    part.earlier.replaceChildren(...fitting.map(([text, points]) => {
      const made = button(points ? `${points} · ${text}` : text, () => reuse(text, points));
      return Object.assign(made, { title: text, tabIndex: -1 });
    }));
  }

  function drawBusy() {
    el.setAttribute("aria-busy", String(ahead.length > 0 || Boolean(asked && asked.go !== "look")));
    const stored = entry && (entry.points || entry.comment) && !conflicts.length && !entry.unsettled;
    part.saved.textContent = stored && !FIELDS.some(edited) ? "Saved" : "";
  }

  function focusEntry() {
    if (!entry) return el.focus({ preventScroll: true });
    if (!entry.boxes.length) return part.choices.focus({ preventScroll: true });
    part.points.focus({ preventScroll: true });
    part.points.select();
  }

  // What the marker does

  function whenReady(action) {
    if (waiting()) ahead.push(action);
    else action();
    drawBusy();
  }

  function choose(option) {
    if (waiting() || !entry) return; // a second click must not choose for the next student
    if (option.keep) {
      const { field, theirs } = conflicts.shift();
      seen[field] = filled[field] = theirs;
      if (option.keep === "theirs") fill(field, theirs);
      send("stay");
    } else if (option.counts) send("unmarked", { counts: option.counts });
    else send("unmarked", { edits: [{ field: "points", was: seen.points, now: option.points }] });
    focusEntry();
  }

  function reuse(text, points) {
    if (asked && !STAYING.includes(asked.go)) return;
    part.comment.value = text;
    part.points.value ||= points;
    focusEntry();
    drawEarlier();
    send("stay");
  }

  // Returns whether the key was used.
  function press({ key, altKey, ctrlKey, metaKey, shiftKey, repeat }) {
    const target = document.activeElement;
    const typing = target === part.points || target === part.comment;
    const pressable = target.matches("button, summary");
    const listed = target.parentElement === part.earlier;
    const atEnd = target === part.points || target.selectionStart === target.value?.length;
    if (key === "Enter" && (ctrlKey || metaKey)) send("finish");
    else if (key === "Enter" && listed) target.click();
    else if (key === "Enter" && !pressable && !(shiftKey && target === part.comment)) {
      if (!repeat) send("unmarked");
    } else if (/^\d$/.test(key) && !typing) {
      focusEntry();
      return false; // the digit goes on into the box
    } else if (key === "ArrowDown" && altKey) send("next");
    else if (key === "ArrowUp" && altKey) send("previous");
    else if (key === "ArrowDown" && typing && atEnd) part.earlier.firstChild?.focus();
    else if (key === "ArrowDown" && listed) target.nextSibling?.focus();
    else if (key === "ArrowUp" && listed) (target.previousSibling ?? part.comment).focus();
    else if (key === "Escape") focusEntry();
    else if ((key === "PageDown" || key === "PageUp") && typing) {
      part.answer.scrollBy(0, (key === "PageUp" ? -0.8 : 0.8) * part.answer.clientHeight);
    } else return false;
    return true;
  }

  // A key that had to wait, with what the browser would have done for it.
  function pressLate(event) {
    if (press(event)) return;
    if (event.key === "Tab" && event.shiftKey) focusEntry();
    else if (event.key === "Tab") part.comment.focus();
    else if (event.key === "Enter") typeLate("insertText", "\n");
    else if (event.key.length === 1) typeLate("insertText", event.key);
  }

  function typeLate(kind, text) {
    if (!FIELDS.some((field) => part[field] === document.activeElement)) return;
    document.execCommand(kind.startsWith("delete") ? "delete" : "insertText", false, text ?? "");
  }

  function save() {
    const isNews = (field) => edited(field) && !conflicts.some((each) => each.field === field);
    if (entry && FIELDS.some(isNews)) send("stay");
  }

  el.addEventListener("keydown", (event) => {
    event.stopPropagation();
    if (event.isComposing) return;
    const isDigitOutside = /^\d$/.test(event.key) && !event.target.matches("input, textarea");
    if (waiting() && (HELD_KEYS.includes(event.key) || isDigitOutside)) {
      event.preventDefault();
      if (!event.repeat) whenReady(() => pressLate(event));
    } else if (press(event)) event.preventDefault();
  });
  el.addEventListener("beforeinput", (event) => {
    if (!waiting() || !event.cancelable) return;
    event.preventDefault();
    whenReady(() => typeLate(event.inputType, event.data));
  });
  for (const each of el.querySelectorAll("[data-go]")) {
    each.onclick = () =>
      whenReady(() => {
        if (each.dataset.go === "names") names = !names;
        send(each.dataset.go === "names" ? "stay" : each.dataset.go);
      });
  }
  // JupyterLab would answer a click by moving the focus to its cell.
  el.addEventListener("mousedown", (event) => event.stopPropagation());
  part.points.onblur = part.comment.onblur = () => whenIdle(save);
  part.points.oninput = drawBusy;
  part.comment.oninput = () => {
    drawBusy();
    drawEarlier();
    clearTimeout(pause);
    pause = setTimeout(() => whenIdle(save), 400);
  };

  // Saving by itself never holds up typing: it tries again until Python has answered.
  function whenIdle(action) {
    clearTimeout(pause);
    if (asked || ahead.length) pause = setTimeout(() => whenIdle(action), 50);
    else action();
  }

  function leave() {
    sessionStorage.setItem(RELOADED, view);
    const where = { at: entry?.key ?? "", version: seen.version };
    model.send({ view, go: "leave", ...where, edits: waiting() ? [] : editsFor("leave") });
  }

  const looking = setInterval(() => !asked && !document.hidden && send("look"), LOOK_EVERY);
  model.on("msg:custom", receive);
  addEventListener("pagehide", leave);
  send("unmarked", { replaces: sessionStorage.getItem(RELOADED) ?? "" });
  sessionStorage.removeItem(RELOADED);
  return () => {
    leave();
    clearInterval(looking);
    removeEventListener("pagehide", leave);
    model.off("msg:custom", receive);
  };
}

// "5", "5.0" and "5,0" are the same points.
function tidy(field, typed = "") {
  const text = typed.trim();
  const isNumber = field === "points" && /^(\d+[.,]?\d*|[.,]\d+)$/.test(text);
  return isNumber ? String(Number(text.replace(",", "."))) : text;
}

function quoted(value) {
  return value.trim() ? `“${value.trim()}”` : "nothing";
}

function button(label, onclick) {
  const made = Object.assign(document.createElement("button"), { textContent: label, onclick });
  made.onmousedown = (event) => event.preventDefault(); // a blur would save, and redraw the list
  return made;
}

export default { render };
