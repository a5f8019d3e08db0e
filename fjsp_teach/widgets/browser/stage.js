// A picture that Python drew. This side knows nothing of scheduling: it shows the markup, and
// reports what is done to it. docs/widgets.md lists the attributes that it understands.

import { film } from "./film.js";
import { gestures } from "./gestures.js";
import { keepFocus, shieldKeys } from "./keyboard.js";
import { lighting } from "./lighting.js";
import { gliding, morph } from "./redraw.js";
import { zoom } from "./zoom.js";

/** Sends gestures to Python. While one is unanswered, only the newest step of a drag is kept. */
function postman(model, view, allAnswered) {
  let unanswered = 0, newest = null;
  function send(gesture) {
    newest = null;
    try {
      model.send({ ...gesture, view });
      unanswered += 1;
    } catch { // the kernel is gone, as the panel's sign will say
      setTimeout(allAnswered);
    }
  }
  model.on("msg:custom", (reply) => {
    if (reply.view !== view || --unanswered > 0) return;
    if (newest) send(newest);
    else setTimeout(allAnswered); // by then the model has taken in the new picture
  });
  return (gesture) => {
    if (gesture.kind === "drag" && unanswered) newest = gesture;
    else send(gesture);
  };
}

function render({ model, el }) {
  const view = Math.floor(Math.random() * 2 ** 31); // one widget can be shown in several places
  const picture = document.createElement("div");
  el.classList.add("fjsp-stage", "mathjax_ignore", "tex2jax_ignore");
  el.tabIndex = -1;
  el.append(picture);
  shieldKeys(el);

  const post = postman(model, view, () => {
    hand.answered();
    if (picture.querySelector("[style*=translate]")) paint(); // it was dropped, to no effect
  });
  const hand = gestures(picture, (gesture) => {
    post(gesture);
    el.dispatchEvent(new CustomEvent("fjsp-asked"));
  });
  const relight = lighting(picture);
  const lens = zoom(el, picture, () => paint(0));
  const reel = model.get("film") ? film(model, el, paint) : null;

  function paint(milliseconds = hand.sliding() ? 80 : 350) {
    const markup = reel ? reel.markup() : model.get("value");
    const template = document.createElement("template");
    template.innerHTML = `<div>${markup.replace(/"(url\(#)?live-/g, `$&${view}-`)}</div>`;
    const fresh = template.content.firstChild;
    lens.stretch(fresh);
    gliding(picture, milliseconds, () => {
      hand.letGo();
      keepFocus(picture, fresh, reel?.next ?? el, () => morph(picture, fresh));
      hand.follow();
    });
    hand.formRedrawn();
    relight();
    lens.placeTools();
  }

  model.on("change:value", () => paint());
  paint(0);
  return () => {
    reel?.stop();
    lens.stop();
  };
}

export default { render };
