"use strict";

// A click on a heading sorts its table by that column; a second click reverses the order.
for (const table of document.querySelectorAll("table")) {
  const headings = [...table.tHead.rows[0].cells];
  const rows = [...table.tBodies[0].rows];
  const byName = new Intl.Collator("en", { numeric: true }).compare;
  const number = (text) => {
    const value = text === "∞" ? Infinity : parseFloat(text.replaceAll(",", ""));
    return Number.isNaN(value) ? -Infinity : value;
  };
  const byValue = (a, b) => (number(a) > number(b)) - (number(a) < number(b));

  headings.forEach((heading, column) => {
    heading.addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      const compare = heading.classList.contains("number") ? byValue : byName;
      const text = (row) => row.cells[column].textContent;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      table.tBodies[0].append(...[...rows].sort((a, b) => sign * compare(text(a), text(b))));
    });
  });
}
