// Turns each stored prediction back into a question. Python wrote the cards: see notebook_page.py.

import { element, standIn } from "./model.js";

/** Reads what `read_number` in widgets/answer_form.py reads. Anything else is NaN. */
function readNumber(text, unit) {
  let typed = text.trim().replace("−", "-");
  if (unit && typed.endsWith(unit)) typed = typed.slice(0, -unit.length).trim();
  if (/^-?(\d+,\d\d?|0,\d+)$/.test(typed)) typed = typed.replace(",", ".");
  const fraction = /^(-?\d{1,9}) ?\/ ?([1-9]\d{0,8})$/.exec(typed);
  if (fraction) return fraction[1] / fraction[2];
  return /^[-+\d.e]+$/i.test(typed) ? Number(typed) : NaN;
}

/** The card that follows a commit, or nothing if the text is no answer. */
function told(facts, text) {
  if (facts.choices.length) return facts.told[text];
  const guess = readNumber(text, facts.unit);
  if (!Number.isFinite(guess)) return;
  const near = Math.abs(guess - facts.answer) <= facts.within;
  const card = facts.told[near ? 0 : 1];
  return card.replace(/(You predicted: )-?\d+(\.\d+)?(e[-+]\d+)?/, (_, words) =>
    words + Number(guess.toPrecision(12)));
}

for (const result of document.querySelectorAll("[data-prediction]")) {
  const facts = JSON.parse(result.dataset.prediction);
  const card = element("div"), complaint = element("div", { className: "fjsp-complaint" });
  complaint.setAttribute("role", "alert");
  result.closest(".fjsp-stored-prediction").replaceWith(card, complaint);
  const model = standIn(card, { value: facts.asking }, ({ text }) => {
    const verdict = told(facts, text);
    if (verdict) model.set("value", verdict.replace(/<\/div>$/, (end) => result.innerHTML + end));
    if (verdict) complaint.textContent = "";
    else if (facts.choices.length) complaint.textContent = "Choose one of the answers first.";
    else complaint.textContent = `Type one number, such as 12.5 or 1500, not '${text}'.`;
  });
}
