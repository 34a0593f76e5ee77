// A table that sorts, grows on demand, and can be saved.
// A column is {name, value(row)}, and perhaps show(row), key(row), kind, meaning, saved and isSorted. The value is text or a
// number. It is what is saved, and by default what is shown and what sorts.
// The kind is "text", "name" or "aside", with "spare" for a column that a phone does without.
const ROWS_AT_ONCE = 100;

// A spreadsheet would run a cell that begins as a formula does, so that gets an apostrophe, as in the library's own tables.
function csvCell(value) {
  if (typeof value === "number") return value;
  const text = /^'*(?![-+][0-9.]+$)\s*[-+=@]./s.test(value) ? `'${value}` : value;
  return `"${text.replaceAll('"', '""')}"`;
}

function saveCsv(rows, columns, noun) {
  const cells = columns.flatMap((column) => column.saved ?? column);
  const lines = [cells.map((c) => c.name), ...rows.map((row) => cells.map((c) => c.value(row)))];
  // The first character tells Excel that it is UTF-8.
  const file = new Blob(["\ufeff", ...lines.map((line) => `${line.map(csvCell).join(",")}\r\n`)], { type: "text/csv" });
  const link = element("a", { href: URL.createObjectURL(file), download: `${noun}.csv` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// The total is the number of rows that there are, if the page holds only some. onRow(tr, row) may add to each line.
function table(rows, columns, noun, { total = rows.length, onRow } = {}) {
  columns = columns.filter(Boolean);
  const body = element("tbody", {});
  const tally = element("span", {});
  const more = element("button", { onclick: () => showUpTo(body.children.length + ROWS_AT_ONCE) }, "Show more");

  function cell(column, row) {
    const value = column.value(row);
    const isText = typeof value === "string";
    const shown = column.show?.(row) ?? (isText ? element("bdi", {}, value) : number(value));
    return element("td", { class: column.kind, title: isText ? value : undefined }, shown);
  }

  function showUpTo(count) {
    for (const row of rows.slice(body.children.length, count)) {
      const line = body.appendChild(element("tr", {}, columns.map((column) => cell(column, row))));
      onRow?.(line, row);
    }
    const shown = body.children.length;
    tally.textContent = shown < total ? `Showing the top ${number(shown)} of ${number(total)} ${noun}.` : "";
    more.hidden = shown === rows.length;
  }

  function sortBy(column, heading) {
    const key = column.key ?? column.value;
    const isText = rows.length > 0 && typeof column.value(rows[0]) === "string";
    const was = heading.getAttribute("aria-sort");
    const ascends = was ? was === "descending" : isText;
    for (const other of heading.parentNode.children) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", ascends ? "ascending" : "descending");
    const compare = isText && !column.key ? new Intl.Collator("en", { numeric: true }).compare : (a, b) => a - b;
    rows = [...rows].sort((a, b) => (ascends ? 1 : -1) * compare(key(a), key(b)));
    body.replaceChildren();
    showUpTo(ROWS_AT_ONCE);
  }

  const headings = columns.map((column) => {
    const sorted = column.isSorted ? "descending" : undefined;
    const heading = element("th", { scope: "col", class: column.kind, title: column.meaning, "aria-sort": sorted });
    heading.append(element("button", { onclick: () => sortBy(column, heading) }, column.name));
    return heading;
  });
  showUpTo(ROWS_AT_ONCE);
  const whole = element("table", {}, element("thead", {}, element("tr", {}, headings)), body);
  const save = element("button", { onclick: () => saveCsv(rows, columns, noun) }, rows.length < total ? `Save these ${rows.length} as CSV` : "Save as CSV");
  return element("div", {}, element("div", { class: "scroller" }, whole), element("p", { class: "note foot" }, tally, more, save));
}

// It shows a node's name and its id together, and saves them apart.
function nameColumn(nodeOf = (row) => row) {
  const part = (name, texts) => ({ name, value: (row) => texts[nodeOf(row)] });
  const saved = nodes.id ? [part("Name", nodes.name), part(capital(words.node), nodes.id)] : undefined;
  return { name: capital(words.node), kind: "name", value: (row) => nameOf(nodeOf(row)), saved };
}
