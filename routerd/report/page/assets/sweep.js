// Searches and sorts the tables of points and of differences.

const tables = [...document.querySelectorAll("table.means")];

/** A figure sorts by its mean, and a varied key in the order in which the sweep gave its values. */
function ranks(rows, heading) {
  const texts = rows.map((row) => row.cells[heading.cellIndex].textContent.trim());
  const isFigure = heading.classList.contains("number");
  const rank = (text) => (isFigure ? parseFloat(text.replaceAll(",", "")) : texts.indexOf(text));
  return new Map(rows.map((row, index) => [row, rank(texts[index])]));
}

/** A row that lacks the figure goes last, either way. */
function sortBy(table, rows, heading) {
  const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
  const rank = ranks(rows, heading);
  const lacks = (row) => Number.isNaN(rank.get(row));
  const order = (a, b) => lacks(a) - lacks(b) || direction * (rank.get(a) - rank.get(b)) || 0;
  refill(table.tBodies[0], [...rows].sort(order));
}

for (const table of tables) {
  const rows = [...table.tBodies[0].rows];
  for (const heading of table.tHead.rows[0].cells) {
    heading.addEventListener("click", () => sortBy(table, rows, heading));
  }
}

byId("point-search").addEventListener("input", ({ target }) => {
  const matches = matcher(target.value);
  for (const row of tables.flatMap((table) => [...table.tBodies[0].rows])) {
    row.hidden = !matches([...row.querySelectorAll("th")].map((th) => th.textContent).join(" "));
  }
});
