// With no kernel, this stands in for the model that anywidget gives to a stage.

import stage from "../../../fjsp_teach/widgets/browser/stage.js";

/** Draw a stage in `el`, and return its model. `hear` is told of each gesture, as Python is. */
export function standIn(el, state, hear) {
  const listeners = [];
  const emit = (event, message) =>
    listeners.forEach(([name, listener]) => name === event && listener(message));
  const model = {
    get: (name) => state[name],
    set: (name, value) => model.update({ [name]: value }),
    update(changes) {
      Object.assign(state, changes);
      Object.keys(changes).forEach((name) => emit(`change:${name}`));
    },
    on: (name, listener) => listeners.push([name, listener]),
    save_changes() {},
    send: (gesture) =>
      setTimeout(() => {
        hear(gesture);
        emit("msg:custom", { view: gesture.view });
      }),
  };
  stage.render({ model, el });
  return model;
}

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}
