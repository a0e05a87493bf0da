const byWords = new Intl.Collator("en", { numeric: true }).compare;

function sortRows(table, heading) {
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.cells) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  const cells = [...table.tBodies[0].rows].map((row) => row.cells[heading.cellIndex]);
  cells.sort((a, b) => {
    const [x, y] = [a.dataset.n, b.dataset.n];
    if (x === undefined && y === undefined) return sign * byWords(a.textContent, b.textContent);
    // A missing number comes last in either direction.
    return x === undefined ? 1 : y === undefined ? -1 : sign * (x - y);
  });
  table.tBodies[0].append(...cells.map((cell) => cell.parentElement));
}

function filterRows(table, query) {
  // Words match from their start, so that "feasible" does not find "infeasible".
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  for (const row of table.tBodies[0].rows) {
    const text = [...row.cells].map((cell) => ` ${cell.textContent.toLowerCase()}`).join("");
    row.hidden = !words.every((word) => text.includes(` ${word}`));
  }
}

for (const table of document.querySelectorAll(".sortable table")) {
  for (const heading of table.tHead.rows[0].cells) heading.addEventListener("click", () => sortRows(table, heading));
  const input = table.closest("figure").querySelector("input");
  input.addEventListener("input", () => filterRows(table, input.value));
}
