"use strict";

// Shows the parts of the page that are of no use without scripts. They stay out of print.
for (const template of document.querySelectorAll("template.needs-script")) {
  const part = template.content.firstElementChild;
  part.classList.add("screen-only");
  template.replaceWith(part);
}

// Lights up the flows of a machine or a family. It reads only numbers, and no names.
const floor = document.querySelector(".floor");
if (floor) {
  const numbers = (element, key) => (element.dataset[key] || "").split(" ");
  const source = (event) => event.target.closest(".box, .family");
  const flows = [...floor.querySelectorAll(".flow")];
  const boxes = [...floor.querySelectorAll(".box")];
  let held = null;

  const light = (element) => {
    const key = element?.matches(".box") ? "m" : "f";
    const chosen = (other) => element !== null && numbers(other, key).includes(element.dataset[key]);
    const ends = new Map([...floor.querySelectorAll(".view")].map((view) => [view, new Set()]));
    for (const flow of flows) {
      if (flow.classList.toggle("lit", chosen(flow))) {
        numbers(flow, "b").forEach((box) => ends.get(flow.closest(".view")).add(box));
      }
    }
    for (const box of boxes) {
      const view = box.closest(".view");
      const own = chosen(box) && (key === "m" || view.matches(":last-child")); // today's cell is not the family's
      box.classList.toggle("lit", own || ends.get(view).has(box.dataset.b));
    }
    for (const other of floor.querySelectorAll(".held")) other.classList.remove("held");
    held?.classList.add("held");
    floor.classList.toggle("dimmed", element !== null);
  };

  for (const type of ["pointerover", "focusin"]) floor.addEventListener(type, (event) => light(source(event) ?? held));
  for (const type of ["pointerleave", "focusout"]) floor.addEventListener(type, () => light(held));
  floor.addEventListener("click", (event) => light((held = source(event) === held ? null : source(event))));
  floor.querySelector(".hint").hidden = false;
}
