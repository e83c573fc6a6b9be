// Makes the columns sortable, and keeps the reader's order for as long as the tab is open.
document.querySelectorAll("table.sortable").forEach((table, number) => {
  const headings = [...table.tHead.rows[0].cells];
  const rows = [...table.tBodies[0].rows];
  const memory = `reportgen-order ${new URL(".", location.href)} ${number} ${headings.length}`;
  const byName = new Intl.Collator(document.documentElement.lang, { numeric: true }).compare;

  // Empty cells come last. Sums in different currencies cannot be compared, so each keeps together.
  const sort = (column, sign) => {
    const key = (cell) => cell.dataset.sort ?? cell.textContent;
    const order = (one, other) => {
      const [a, b] = [key(one), key(other)];
      return (
        (a === "") - (b === "") ||
        byName(one.dataset.currency ?? "", other.dataset.currency ?? "") ||
        sign * (isNaN(a - b) ? byName(a, b) : a - b)
      );
    };
    table.tBodies[0].append(...[...rows].sort((a, b) => order(a.cells[column], b.cells[column])));
    headings.forEach((heading) => heading.removeAttribute("aria-sort"));
    headings[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  };
  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      sort(column, sign);
      try {
        sessionStorage.setItem(memory, JSON.stringify([column, sign]));
      } catch {} // where storage is refused, an order lasts for this visit
    });
  });
  try {
    const kept = JSON.parse(sessionStorage.getItem(memory));
    if (kept) sort(...kept);
  } catch {}
});
