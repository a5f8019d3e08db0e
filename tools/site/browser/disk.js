// From a disk, a browser would show a notebook's JSON and not save it. So that button is hidden.

document.body.classList.toggle("fjsp-on-disk", location.protocol === "file:");
