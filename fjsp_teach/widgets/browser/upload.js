// A button that sends the chosen file to Python.

function render({ model, el }) {
  const chooser = Object.assign(document.createElement("input"), { type: "file" });
  const button = document.createElement("button");
  button.className = "jupyter-widgets jupyter-button";
  button.innerHTML = '<i class="fa fa-upload"></i>';
  button.append(model.get("description"));
  el.classList.add("fjsp-upload");
  el.append(button);

  button.onclick = () => {
    chooser.value = ""; // so that the same file can be sent again
    chooser.click();
  };
  chooser.onchange = async () => {
    const [file] = chooser.files;
    if (!file) return;
    const content = await file.arrayBuffer().catch(() => null);
    model.send({ name: file.name }, undefined, content ? [content] : []);
    el.dispatchEvent(new CustomEvent("fjsp-asked"));
  };
}

export default { render };
