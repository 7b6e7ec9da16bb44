// Every table can be copied for a spreadsheet or a word processor, and downloaded.
(() => {
  const ui = () => window.growthdash.ui;
  const words = (node) => node?.textContent.replace(/\s+/g, " ").trim() ?? "";

  // A grid has only the rows in view in the page, so they are asked of the grid itself.
  async function gridRows(wrapper) {
    const grid = await window.dash_ag_grid.getApiAsync(wrapper.parentElement.closest("[id]").id);
    const columns = grid.getAllDisplayedColumns();
    const rows = [columns.map((column) => grid.getDisplayNameForColumn(column))];
    grid.forEachNodeAfterFilterAndSort((rowNode) => {
      rows.push(columns.map((colKey) => grid.getCellValue({ rowNode, colKey, useFormatter: true })));
    });
    return { rows: rows.map((row) => row.map((cell) => String(cell ?? ""))), filtered: grid.isAnyFilterPresent() };
  }

  async function rowsOf(table) {
    if (!table.matches("table")) return (await gridRows(table)).rows;
    return [...table.rows].map((row) => [...row.cells].flatMap((cell) => [words(cell), ...Array(cell.colSpan - 1).fill("")]));
  }

  // A spreadsheet takes neither "−5" nor "1,200" for a number, and would run text that starts like
  // a formula.
  function inert(text) {
    if (/^[+\-−]?(\d{1,3}(,\d{3})+|\d+)(\.\d+)?(e[+-]?\d+)?%?$/.test(text)) return text.replace("−", "-").replaceAll(",", "");
    return text.replace(/^[=+\-@\t\r]/, "'$&");
  }
  const quoted = (text) => `"${inert(text).replaceAll('"', '""')}"`;

  function fileName(table) {
    const title = table.closest(".card, details")?.querySelector("h2, summary") ?? table.querySelector("th");
    return words(title).toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "") || "table";
  }

  async function save(table) {
    const text = (await rowsOf(table)).map((row) => row.map(quoted).join(",")).join("\r\n");
    ui().download(new Blob(["\ufeff", text], { type: "text/csv" }), `${fileName(table)}.csv`);
  }

  async function copy(table, button) {
    const { element } = ui();
    const rows = (await rowsOf(table)).map((row) => row.map(inert));
    const lines = rows.map((row, n) => element("tr", {}, ...row.map((cell) => element(n ? "td" : "th", {}, cell))));
    const plain = rows.map((row) => row.map((cell) => (cell.includes('"') ? quoted(cell) : cell)).join("\t")).join("\n");
    ui().copy(plain, element("table", {}, ...lines).outerHTML);
    button.dataset.label = "Copied";
    setTimeout(() => (button.dataset.label = "Copy"), 1500);
  }

  // The buttons go inside the table, so that they leave with it. The style sheet writes their
  // labels, which keeps those out of the table's text.
  function equip(table) {
    if (table.querySelector(":scope > .table-tools") || table.closest(".no-export")) return;
    const tool = (label, ariaLabel, action) => {
      const button = ui().element("button", { ariaLabel, title: ariaLabel, onclick: () => action(table, button) });
      button.dataset.label = label;
      return button;
    };
    const tools = [tool("Copy", "Copy the table", copy), tool("CSV", "Save the table as CSV", save)];
    table.prepend(ui().element(table.matches("table") ? "caption" : "div", { className: "table-tools no-report" }, ...tools));
  }

  const kinds = [document.getElementsByTagName("table"), document.getElementsByClassName("ag-root-wrapper")];
  let waiting = false;
  window.growthdash.onChange(() => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      for (const tables of kinds) [...tables].forEach(equip);
    });
  });

  window.growthdash = Object.assign(window.growthdash || {}, { tables: { gridRows, quoted } });
})();
