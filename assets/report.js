// The Report button: the page as it stands, copied into one HTML file that needs nothing else.
// The copy is built from text and a few plain elements, so a user's text cannot become markup.
(() => {
  const shell = () => window.growthdash; // shell.js loads after this file
  const element = (...parts) => shell().ui.element(...parts);

  const FIGURE_WIDTH = 900;
  const QUIET_MS = 450;
  const PLAIN = new Set(
    "p ul ol li b strong i em sub sup small code pre br table caption thead tbody tfoot tr th td dl dt dd".split(" "),
  );
  const CONTROLS =
    "button, input, select, textarea, label, progress, [role=slider], [role=tablist], nav, " +
    ".slider, .mantine-InputWrapper-root, .mantine-Slider-root, .mantine-RangeSlider-root, " +
    ".mantine-SegmentedControl-root, .mantine-Switch-root, .mantine-Checkbox-root";
  const LEFT_OUT = `${CONTROLS}, .no-report, .hidden-title, .lesson, .controls, style, script`;
  const STYLE = `
    body { max-width: 900px; margin: 2em auto; padding: 0 1em; font: 11pt/1.4 system-ui, sans-serif; color: #111; background: white; }
    h1 { margin: 0; font-size: 1.7em; }
    h2 { margin: 1.3em 0 0.4em; border-bottom: 1px solid #999; font-size: 1.25em; }
    h3 { margin: 1em 0 0.3em; font-size: 1em; }
    h1, h2, h3, p, li, code, .notice { overflow-wrap: anywhere; }
    h2, h3, .lead, .job-panel { break-after: avoid; }
    .lead { break-inside: avoid; }
    figure { margin: 0; }
    figure, tr, .notice, .formula { break-inside: avoid; }
    img { display: block; margin: auto; max-height: 230mm; object-fit: contain; }
    table { margin: 0.6em 0; border-collapse: collapse; font-size: 0.85em; font-variant-numeric: tabular-nums; }
    th, td { padding: 2px 10px 2px 0; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top; }
    table.wide { width: 100%; font-size: 0.7em; }
    table.wide :is(th, td) { padding-right: 4px; overflow-wrap: anywhere; }
    small { display: block; margin: 0.3em 0; color: #444; }
    pre, code, .notes { white-space: pre-wrap; }
    code span { display: inline-block; max-width: 100%; }
    .summary { font-size: 1.1em; font-weight: 600; }
    .summary small { font-size: 0.85em; font-weight: 400; }
    .notice { margin: 0.4em 0; padding: 0.2em 0.7em; border-left: 4px solid #e69f00; }
    .formula { display: block; margin: 0.7em 0; text-align: center; }
    svg { max-width: 100%; }
    .settings { columns: 2; column-gap: 2em; margin: 0; font-size: 0.85em; }
    .settings div { display: flex; justify-content: space-between; gap: 1em; border-bottom: 1px solid #ddd; break-inside: avoid; }
    .settings dd { margin: 0; font-weight: 600; text-align: right; overflow-wrap: break-word; max-width: 65%; }
    @page { margin: 18mm 16mm; @bottom-right { content: counter(page) " / " counter(pages); font: 9pt sans-serif; } }
    @media print { body { margin: 0; padding: 0; font-size: 10pt; } }`;

  const main = () => document.getElementById("page");
  const all = (selector, within = main()) => [...within.querySelectorAll(selector)];
  const displayed = (node) => node.getClientRects().length > 0;
  const words = (node) => node?.textContent.replace(/\s+/g, " ").trim() ?? "";
  const titleOf = (heading) => words(heading).replace(/ \(click [^)]*\)$/, "");
  const tabs = () => all(".mantine-Tabs-tab:enabled").filter(displayed);
  const selected = (tab) => tab.getAttribute("aria-selected") === "true";
  const panelOf = (tab) => document.getElementById(tab.getAttribute("aria-controls"));

  async function figure(plot) {
    if (!plot.data.length) {
      const notes = all(".annotation-text:not(:has(.line)), .annotation-text .line", plot).map(words);
      return element("p", {}, notes.join(" "));
    }
    // Buttons inside a figure do nothing on paper. Its slider stays, to say which moment is drawn.
    const layout = { ...plot.layout, updatemenus: [] };
    const graph = plot.parentElement;
    graph.style.setProperty("--figure-stretch", 1); // paper has room that a projector lacks
    const { clientWidth: width, clientHeight: height } = graph;
    graph.style.removeProperty("--figure-stretch");
    const size = { width: Math.min(Math.max(width, 640), FIGURE_WIDTH), height: Math.max(height, 300) };
    const src = await window.Plotly.toImage({ data: plot.data, layout }, { format: "svg", ...size });
    const alt = titleOf(plot.closest(".card")?.querySelector("h2")) || "Figure";
    const style = `width: ${(100 * size.width) / FIGURE_WIDTH}%`;
    return element("figure", {}, element("img", { src, alt, style }));
  }

  async function gridTable(wrapper) {
    const { rows: [head, ...body], filtered } = await shell().tables.gridRows(wrapper);
    const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
    const rows = element("tbody");
    for (const cells of body) rows.append(row("td", cells));
    const table = element("table", {}, element("thead", {}, row("th", head)), rows);
    const note = element("small", {}, "Only the rows that pass the table's filter are listed.");
    return filtered ? element("div", {}, note, table) : table;
  }

  function formula(container) {
    const className = container.getAttribute("display") === "true" ? "formula" : "";
    return element("span", { className }, ...all(":scope > svg", container).map((svg) => svg.cloneNode(true)));
  }

  // A line must not break after the dashes of an option, as it would then be copied wrongly.
  function command(text) {
    const parts = text.split(/(\s+)/).map((part) => (part.trim() ? element("span", {}, part) : part));
    return text ? element("code", {}, ...parts) : null;
  }

  async function copyChildren(node, into, views) {
    for (const child of [...node.childNodes]) into.append((await copy(child, views)) ?? "");
    return into;
  }

  // `views` has, for each tab to report, the place that its panel is copied into.
  async function copy(node, views) {
    if (node.nodeType === Node.TEXT_NODE) return node.data;
    if (node.nodeType !== Node.ELEMENT_NODE || node.matches(LEFT_OUT)) return null;
    if (views && node.matches(".mantine-Tabs-panel")) return views.get(node.id);
    if (node.matches(".joint")) return node.cloneNode(true);
    if (getComputedStyle(node).display === "none") return null;
    if (node.matches(".js-plotly-plot")) return figure(node);
    if (node.matches(".ag-root-wrapper")) return gridTable(node);
    if (node.matches(".mathematics:empty")) return element("p", {}, "These are left out, because the server did not answer.");
    if (node.matches("mjx-container")) return formula(node);
    if (node.matches("code")) return command(node.textContent);
    if (node instanceof SVGElement) return null;
    if (node.matches(".card > header > h2")) return element("h3", {}, ...shell().subscripted(titleOf(node)));
    const name = node.localName;
    const heading = node.matches("summary:not(.notice *)") ? "h2" : /^h\d$/.test(name) && "h3";
    const other = ["a", "span"].includes(name) ? "span" : "div";
    const made = element(heading || (PLAIN.has(name) ? name : other));
    made.classList.add(...["summary", "notice", "job-panel"].filter((kind) => node.classList.contains(kind)));
    if (node.colSpan > 1) made.colSpan = node.colSpan;
    if (node.rowSpan > 1) made.rowSpan = node.rowSpan;
    await copyChildren(node, made, views);
    const empty = !words(made) && !made.querySelector("img, svg");
    return empty && !["td", "th", "br"].includes(name) ? null : made;
  }

  function labelOf(control) {
    const label = control.labels?.[0];
    const own = label?.querySelector(".mantine-Switch-label")?.firstChild ?? label;
    return words(own) || control.getAttribute("aria-label") || "";
  }

  function setting(control) {
    if (control.matches("[role=slider]")) {
      const value = control.getAttribute("aria-valuetext") || control.getAttribute("aria-valuenow");
      return control.closest(".slider") ? [] : [labelOf(control), value];
    }
    if (control.type === "checkbox") return [labelOf(control), control.checked ? "on" : "off"];
    if (control.type === "radio") {
      const group = control.closest("[role=radiogroup]");
      const title = document.getElementById(group?.getAttribute("aria-labelledby"));
      const name = group?.getAttribute("aria-label") || words(title) || "Choice";
      return control.checked ? [name, labelOf(control)] : [];
    }
    const pills = all(".mantine-Pill-label", control.closest(".mantine-InputWrapper-root") ?? control);
    return [labelOf(control), pills.map(words).join(", ") || control.value];
  }

  // The controls that apply: also those that are folded away, but not those that the page hides.
  function readSettings() {
    const hidden = (control) =>
      control.closest("[hidden], .no-report, .ag-root-wrapper") ||
      !displayed(control.closest(".mantine-Tabs-panel") ?? main());
    return all("input:enabled:not([type=hidden], [type=file]), [role=slider]")
      .filter((control) => !hidden(control) && control.id !== "data-source") // #data-name says more
      .map(setting)
      .filter(([label, value]) => label && value);
  }

  function settingsList(pairs) {
    const entry = ([label, value]) => element("div", {}, element("dt", {}, ...shell().subscripted(label)), element("dd", {}, value));
    return pairs.length ? element("dl", { className: "settings" }, ...pairs.map(entry)) : "";
  }

  async function settingsSection() {
    const { page, settings } = shell().pages.here();
    // An upload's id would give the report's readers the data.
    const masked = shell().pages.withFiles(settings, (file) => file.replace(/^[0-9a-f]{32}$/, "UPLOAD"));
    const address = page + shell().pages.searchOf(masked);
    const told = '#data-name, #data-filters button, .controls :is(.in-report, .report-only, [id$="-job-status"])';
    const data = all(told).filter((node) => (displayed(node) || node.matches(".report-only")) && words(node));
    const tables = [];
    for (const table of all(".controls table")) {
      const title = words(table.closest("details")?.querySelector("summary"));
      tables.push(element("h3", {}, title), (await copy(table)) ?? "");
    }
    return [
      element("h2", {}, "Settings"),
      ...data.map((node) => element("p", {}, words(node).replace(/^(.*) ×$/, "Filter: $1"))),
      settingsList(readSettings()),
      ...tables,
      element("p", {}, "Address in growthdash: ", element("code", {}, address)),
    ];
  }

  function busy() {
    const undrawn = (graph) => displayed(graph) && !graph.querySelector(".main-svg");
    const raw = (text) => displayed(text) && !text.querySelector("mjx-container");
    if (all('.mathematics[data-markdown*="$"]').some(raw)) return true;
    return all('[id$="-job-cancel"]:enabled').length > 0 || all(".dash-graph").some(undrawn);
  }

  // What stands outside the tabs, and yet can depend on which of them is open.
  function remarks() {
    const outside = (node) => !node.closest(".mantine-Tabs-panel") && displayed(node) && words(node);
    return all('.summary, .notice, .in-report, code[id$="-command"]').filter(outside);
  }

  // A page draws only the tab in view, so each is opened in turn. The tab in view goes first,
  // because leaving it may stop its job.
  async function fillViews(sheet, views, chosen) {
    const open = tabs().filter(selected);
    const common = new Set(readSettings().map(String));
    const said = new Set(remarks().map(words));
    try {
      for (const tab of [...chosen.filter(selected), ...chosen.filter((each) => !selected(each))]) {
        if (!sheet.box.open) break;
        tab.click();
        await sheet.settle(`“${words(tab)}”`, QUIET_MS, busy);
        const panel = panelOf(tab);
        if (!panel) continue;
        const view = views.get(panel.id);
        if (shell().outdated()) {
          view.append(element("p", {}, "This view is left out, because it had no result for these settings."));
          continue;
        }
        const own = readSettings().filter((pair) => !common.has(String(pair)));
        const lead = view.firstChild;
        for (const remark of remarks().filter((each) => !said.has(words(each)))) {
          said.add(words(remark));
          lead.append((await copy(remark)) ?? "");
        }
        lead.append(settingsList(own));
        await copyChildren(panel, view);
      }
    } finally {
      for (const tab of open) tab.click();
    }
  }

  function emptyView(tab) {
    const lead = element("div", { className: "lead" }, element("h2", {}, words(tab)));
    return [tab.getAttribute("aria-controls"), element("section", {}, lead)];
  }

  async function compose(sheet, { title, notes, chosen }) {
    const closed = all("details:not([open])").filter((each) => !each.closest(".controls"));
    for (const each of closed) each.open = true;
    try {
      await sheet.settle("the page", QUIET_MS, busy);
      const why = shell().outdated();
      if (why) {
        throw new Error(`No report was saved, because the result on the page is out of date. ${why}`);
      }
      const { version } = document.getElementById("report").dataset;
      const views = new Map(chosen.map(emptyView));
      const content = [
        element("h1", {}, title),
        element("small", {}, `Made with growthdash ${version} on ${shell().ui.today()}.`),
        element("p", { className: "notes" }, notes),
        await copyChildren(main(), element("div"), views),
        ...(await settingsSection()),
      ];
      await fillViews(sheet, views, chosen);
      return content;
    } finally {
      for (const each of closed) each.open = false;
    }
  }

  function standalone(title, content) {
    const report = document.implementation.createHTMLDocument(title);
    const policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
    const charset = element("meta");
    charset.setAttribute("charset", "utf-8");
    report.documentElement.lang = "en";
    report.head.prepend(charset);
    report.head.append(
      element("meta", { httpEquiv: "Content-Security-Policy", content: policy }),
      element("meta", { name: "viewport", content: "width=device-width" }),
      element("style", {}, STYLE),
    );
    report.body.append(element("main", {}, ...content));
    for (const table of all("table", report)) table.classList.toggle("wide", table.rows[0]?.cells.length > 8);
    return new Blob(["<!DOCTYPE html>\n", report.documentElement.outerHTML], { type: "text/html" });
  }

  function show() {
    const { button, dialog, download, today } = shell().ui;
    const pageTitle = all('h1, nav [aria-current="page"]').map(words).join(": ");
    const title = element("input", { value: pageTitle });
    const notes = element("textarea", { rows: 3 });
    const boxes = new Map(tabs().map((tab) => [tab, element("input", { type: "checkbox", checked: true })]));
    const ticks = [...boxes].map(([tab, box]) => element("label", {}, box, ` ${words(tab)}`));
    async function save() {
      const chosen = [...boxes.keys()].filter((tab) => boxes.get(tab).checked);
      const heading = title.value.trim() || pageTitle;
      const content = await compose(sheet, { title: heading, notes: notes.value, chosen });
      if (!sheet.box.open) return;
      download(standalone(heading, content), `${shell().pages.here().page}-report-${today()}.html`);
      sheet.box.close();
    }
    async function saveOnce({ target }) {
      target.disabled = true;
      await sheet.attempt(save);
      target.disabled = false;
    }
    const sheet = dialog(
      "Report",
      element("p", {}, "One file that opens without growthdash. Print it from your browser for a PDF."),
      element("label", {}, "Title", title),
      element("label", {}, "Your notes", notes),
      ticks.length ? element("fieldset", {}, element("legend", {}, "Views to include"), ...ticks) : "",
      button("Save report", saveOnce, "primary"),
    );
  }

  document.addEventListener("click", ({ target }) => target.id === "report" && show());
})();
