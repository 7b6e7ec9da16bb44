// The Workspace dialog: the browser's half of growthdash/pages/workspace/.
(() => {
  const { pages } = window.growthdash;
  const { element, button, dialog, download, today } = window.growthdash.ui;

  async function post(route, body, type) {
    let answer;
    try {
      answer = await fetch(pages.root() + route, { method: "POST", body, headers: { "Content-Type": type } });
    } catch {
      throw new Error("The server did not answer. Is growthdash still running?");
    }
    if (answer.ok) return answer;
    const { error } = await answer.json().catch(() => ({}));
    throw new Error(error || `The server refused this (status ${answer.status}).`);
  }

  // A page reports its settings with its result. The wait is shorter than that between a job's polls.
  async function postPages(sheet, route) {
    await sheet.settle("the page's latest settings", 100);
    return post(route, JSON.stringify(pages.all()), "application/json");
  }

  function filePicker(label, onFile, accept = "") {
    const input = element("input", { type: "file", accept });
    input.addEventListener("change", () => input.files.length && onFile(input.files[0], input));
    return element("label", {}, label, input);
  }

  // A proxy may take only short addresses, and would answer a longer one with its bare error page.
  async function checkAddresses(opened) {
    for (const { page, settings } of opened) {
      const address = pages.root() + page + pages.searchOf(settings);
      if (address.length < 2000 || (await fetch(address, { method: "HEAD" }).catch(() => ({}))).ok) continue;
      throw new Error(
        `The settings of the page “${page}” make an address that is too long for this server. Nothing has changed.`,
      );
    }
  }

  function enter(opened) {
    pages.store(opened);
    pages.go(opened.at(-1) || { page: "", settings: {} });
  }

  // Each file that the user supplies takes the place of its stand-in; the others are dropped,
  // and with them the settings in `reading`, which would misread the page's example.
  function askForData(sheet, { pages: opened, missing, reading }) {
    const chosen = new Map();
    const pickers = Object.entries(missing).map(([standIn, name]) =>
      filePicker(name, (file) => chosen.set(standIn, file)),
    );
    async function proceed() {
      const supplied = new Map();
      for (const [standIn, file] of chosen) {
        const progress = element("div");
        sheet.say(progress);
        supplied.set(standIn, await window.growthdash.upload(file, progress, Infinity));
      }
      const swap = (file) => supplied.get(file) ?? (Object.hasOwn(missing, file) ? null : file);
      const filled = opened.map(({ page, settings: saved }) => {
        const settings = pages.withFiles(saved, swap);
        return { page, settings: settings.data?.length === 0 ? pages.without(settings, reading) : settings };
      });
      if (sheet.box.open) enter(filled);
    }
    const why =
      "This workspace was saved without its data. Choose the files that it used. " +
      "A page that gets no file opens with its example.";
    const onward = button("Open workspace", () => sheet.attempt(proceed), "primary");
    sheet.body.replaceChildren(element("p", {}, why), ...pickers, onward);
    sheet.say();
    sheet.body.querySelector("input").focus();
  }

  async function open(sheet, file) {
    sheet.say(`Opening ${file.name}…`);
    const answer = await post("workspace/open", file, "application/zip").catch(
      (error) => Promise.reject(new Error(`${error.message} Nothing has changed.`)),
    );
    const workspace = await answer.json();
    await checkAddresses(workspace.pages);
    if (!sheet.box.open) return;
    if (Object.keys(workspace.missing).length) askForData(sheet, workspace);
    else enter(workspace.pages);
  }

  async function save(sheet, withData) {
    sheet.say("Saving…");
    const answer = await postPages(sheet, `workspace/save?data=${Number(withData)}`);
    const name = `workspace-${today()}.growthdash`;
    download(await answer.blob(), name);
    sheet.say(`Saved as ${name}, ${withData ? "with your data" : "without data files"}.`);
  }

  function show() {
    const withData = element("input", { type: "checkbox" });
    const files = element("div");
    const saving = () => sheet.attempt(() => save(sheet, withData.checked));
    async function opening(file, input) {
      await sheet.attempt(() => open(sheet, file));
      input.value = ""; // so that the same file can be chosen again
    }
    const sheet = dialog(
      "Workspace",
      element("h3", {}, "Save"),
      element("p", {}, "One file with the settings and pinned scenarios of every page."),
      files,
      button("Save workspace", saving, "primary"),
      element("h3", {}, "Open"),
      filePicker("A saved workspace replaces the settings of every page.", opening, ".growthdash"),
    );
    sheet.attempt(async () => {
      const { names, gone } = await (await postPages(sheet, "workspace/files")).json();
      const include = element("label", {}, withData, ` Include my data: ${names.join(", ")}`);
      const lost = "A file that one of the pages used has expired or was deleted. It cannot be included.";
      if (names.length) files.append(include);
      if (gone) files.append(element("div", { className: "notice" }, lost));
    });
  }

  document.addEventListener("click", ({ target }) => target.id === "workspace" && show());
})();
