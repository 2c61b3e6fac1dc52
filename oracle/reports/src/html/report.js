"use strict";

for (const stepper of document.querySelectorAll(".stepper")) {
  const rows = [...stepper.querySelectorAll(".moment")];
  const scroller = stepper.querySelector(".scroll");
  const parting = rows.findIndex((row) => row.classList.contains("parting"));
  let current = 0;

  const go = (index) => {
    rows[current].removeAttribute("aria-current");
    current = Math.max(0, Math.min(rows.length - 1, index));
    rows[current].setAttribute("aria-current", "step");
    const spare = scroller.clientHeight - rows[current].offsetHeight;
    scroller.scrollTop = rows[current].offsetTop - Math.max(spare / 2, 32);
  };
  const press = (key) => {
    const target = {
      ArrowLeft: current - 1, ArrowUp: current - 1, k: current - 1,
      ArrowRight: current + 1, ArrowDown: current + 1, j: current + 1,
      Home: 0, End: rows.length - 1, d: parting < 0 ? current : parting,
    }[key];
    if (target !== undefined) go(target);
    return target !== undefined;
  };

  stepper.addEventListener("keydown", (event) => {
    const isPlain = !(event.altKey || event.ctrlKey || event.metaKey);
    if (isPlain && press(event.key)) event.preventDefault();
  });
  stepper.addEventListener("click", ({ target }) => {
    const row = target.closest(".moment");
    if (row && getSelection().isCollapsed) go(rows.indexOf(row));
    else press(target.dataset.key);
  });
  go(parting);
}

for (const button of document.querySelectorAll(".copy")) {
  button.addEventListener("click", async () => {
    const source = button.previousElementSibling;
    try {
      await navigator.clipboard.writeText(source.textContent);
      button.textContent = "Copied";
    } catch {
      getSelection().selectAllChildren(source);
      button.textContent = "Selected";
    }
    setTimeout(() => (button.textContent = "Copy"), 1500);
  });
}

const unfoldTarget = () => document.querySelector("details:target")?.setAttribute("open", "");
addEventListener("hashchange", unfoldTarget);
addEventListener("load", unfoldTarget);

// A wide tree opens at its root.
for (const trees of document.querySelectorAll(".trees")) {
  trees.scrollLeft = (trees.scrollWidth - trees.clientWidth) / 2;
}
