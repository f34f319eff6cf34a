// Searches and sorts the table of points.

const table = byId("points");
const headings = [...table.tHead.rows[0].cells];
const rows = [...table.tBodies[0].rows];

/** A figure sorts by its mean, and a varied key in the order in which the sweep gave its values. */
function ranker(column) {
  const texts = rows.map((row) => row.cells[column].textContent);
  const isFigure = headings[column].classList.contains("number");
  const rank = (text) =>
    isFigure ? parseFloat(text.replaceAll(",", "")) || 0 : texts.indexOf(text);
  return new Map(rows.map((row, index) => [row, rank(texts[index])]));
}

function sortBy(column) {
  const direction = headings[column].getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const heading of headings) heading.removeAttribute("aria-sort");
  headings[column].setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
  const ranks = ranker(column);
  refill(table.tBodies[0], [...rows].sort((a, b) => direction * (ranks.get(a) - ranks.get(b))));
}

headings.forEach((heading, column) => heading.addEventListener("click", () => sortBy(column)));
byId("point-search").addEventListener("input", ({ target }) => {
  const matches = matcher(target.value);
  for (const row of rows) {
    row.hidden = !matches([...row.querySelectorAll("th")].map((th) => th.textContent).join(" "));
  }
});
