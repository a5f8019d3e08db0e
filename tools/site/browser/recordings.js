// Plays the widgets that recordings.py recorded. A control chooses which take is shown.

import { element, standIn } from "./model.js";

const FIRST_SCORE = /\(([01]) of 1 right so far\)/;

function unpacked(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

/** A control on the page. It keeps `control.chosen` up to date. */
function shown(control, changed) {
  const { kind, label, options } = control;
  function choose(number) {
    control.chosen = number;
    changed(control);
  }
  if (kind === "Button") {
    const onclick = () => choose((control.chosen + 1) % options.length);
    return element("button", { onclick }, label);
  }
  if (kind === "Checkbox") {
    const box = element("input", { type: "checkbox", checked: control.chosen });
    box.onchange = () => choose(Number(box.checked));
    return element("label", {}, box, label);
  }
  const list = element("select", {}, ...options.map((name) => element("option", {}, name)));
  list.selectedIndex = control.chosen;
  list.onchange = () => choose(list.selectedIndex);
  return element("label", {}, label, list);
}

function start(place, recording) {
  const { takes, pieces, frame, playing } = recording, controls = structuredClone(recording.controls);
  const take = () => ({ ...takes[controls.map((control) => control.chosen)], pieces });
  const scores = new Map(); // for each frame that a click has led to, 1 if the click was right

  function changed({ goesTo }) {
    const film = take();
    scores.clear();
    model.set("film", film);
    if (goesTo === "first") model.set("frame", film.first);
    if (goesTo === "last") model.set("frame", film.first + film.frames.length - 1);
  }

  function clicked({ id }) {
    const film = model.get("film"), reply = film.replies[id];
    if (!reply) return;
    const markup = reply.shows.map((number) => pieces[number]).join("");
    scores.set(reply.frame, Number(FIRST_SCORE.exec(markup)[1]));
    const right = [...scores.values()].filter(Boolean).length;
    pieces.push(markup.replace(FIRST_SCORE, `(${right} of ${scores.size} right so far)`));
    const frames = film.frames.with(reply.frame - film.first, [pieces.length - 1]);
    model.update({ film: { ...film, frames }, frame: reply.frame });
  }

  const row = controls.map((control) => shown(control, changed)), screen = element("div");
  if (controls.some(({ kind }) => kind === "Button")) { // there is no other way back from a press
    row.push(element("button", { onclick: () => start(place, recording) }, "Run the cell again"));
  }
  place.replaceChildren(element("div", { className: "fjsp-controls" }, ...row), screen);
  const model = standIn(screen, { film: take(), frame }, clicked);
  if (playing && !matchMedia("(prefers-reduced-motion: reduce)").matches) {
    screen.querySelector(".play").click();
  }
}

for (const place of document.querySelectorAll(".fjsp-recorded")) {
  unpacked(place.querySelector("script").text).then((recording) => start(place, recording));
}
