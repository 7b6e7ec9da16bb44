// The address bar, each page's last settings, and what the dialogs share.
(() => {
  const MEMORY = "growthdash-pages";
  const listed = (name) => document.querySelector(`meta[name="${name}"]`).content.split(" ");
  const FILE_KEYS = listed("file-keys");
  const LESSON_KEYS = listed("lesson-keys");

  const pageLinks = () => [...document.querySelectorAll("#navigation a")];
  const currentLink = () => document.querySelector('#navigation [aria-current="page"]');
  const root = () => document.querySelector(".masthead .brand").pathname;
  const nameOf = (link) => link.pathname.slice(root().length);
  const inLesson = () => document.querySelector(".lesson") !== null;

  // Settings map each URL key to a list of texts.
  function parse(search) {
    const values = new URLSearchParams(search);
    return Object.fromEntries([...values.keys()].map((key) => [key, values.getAll(key)]));
  }

  function searchOf(settings) {
    const search = new URLSearchParams();
    for (const [key, values] of Object.entries(settings)) {
      for (const value of [values].flat()) if (value !== null) search.append(key, value);
    }
    return String(search) && `?${search}`;
  }

  const only = (settings, keys, wanted = true) =>
    Object.fromEntries(Object.entries(settings).filter(([key]) => keys.includes(key) === wanted));
  const without = (settings, keys) => only(settings, keys, false);

  let settings = without(parse(location.search), LESSON_KEYS);
  let addressTimer;
  // An answer that arrives while the next page loads must not overwrite an opened workspace.
  let leaving = false;
  window.addEventListener("pageshow", () => (leaving = false));

  // A choice, such as a preset or a file, is a step that Back undoes. A slider's move is not.
  let [chose, settled] = [false, false];
  const CHOICES = "[role=option], .controls :is(button, [type=radio], [type=checkbox])";
  const onChoice = ({ target }) => target.closest?.(CHOICES) && (chose = true);
  const onMove = ({ target, key }) => {
    if (target.closest?.(".slider, [role=slider], [role=tab]")) chose = false;
    else if (key === "Enter" && target.matches("[aria-haspopup=listbox]")) chose = true;
  };
  document.addEventListener("click", onChoice, true);
  for (const type of ["pointerdown", "keydown"]) document.addEventListener(type, onMove, true);
  let shown = location.search;
  window.addEventListener("popstate", () => {
    if (!currentLink() || location.search === shown) return;
    leaving = true;
    clearTimeout(addressTimer);
    location.reload();
  });

  function writeAddress() {
    const before = parse(location.search);
    const search = searchOf({ ...settings, ...(inLesson() ? only(before, LESSON_KEYS) : {}) });
    const otherFile = searchOf(only(before, FILE_KEYS)) !== searchOf(only(settings, FILE_KEYS));
    if (search !== location.search) {
      const step = settled && (chose || otherFile);
      history[step ? "pushState" : "replaceState"](null, "", currentLink().pathname + search);
      [chose, shown] = [false, location.search];
    }
    settled = true;
  }

  function setQuery(query) {
    if (!query || leaving) return;
    settings = parse(searchOf(query));
    remember();
    // Safari refuses more than a few address changes a second, and a drag makes more.
    clearTimeout(addressTimer);
    addressTimer = setTimeout(writeAddress, 150);
  }

  // The memory is a list of {page, settings}, the latest last. A page whose tabs are links has an
  // entry for each `tab`.
  const recall = () => JSON.parse(sessionStorage.getItem(MEMORY) || "[]");
  const store = (pages) => sessionStorage.setItem(MEMORY, JSON.stringify(pages));
  const tabOf = (entry) => entry.settings.tab?.[0];

  function allPages() {
    const link = currentLink();
    if (!link) return recall();
    const here = { page: nameOf(link), settings };
    const isHere = (entry) => entry.page === here.page && [undefined, tabOf(here)].includes(tabOf(entry));
    const pages = recall().filter((entry) => !isHere(entry));
    const { shares } = link.dataset;
    for (const relative of pageLinks()) {
      if (!shares || relative === link || relative.dataset.shares !== shares) continue;
      const keys = shares.split(" ");
      // Pages that share their data each open with an example of their own.
      const ofData = keys.includes("data");
      if (ofData && !settings.data) continue;
      const page = nameOf(relative);
      if (!pages.some((entry) => entry.page === page)) pages.unshift({ page, settings: {} });
      const entry = pages.findLast((each) => each.page === page);
      const ofOtherData = ofData && String(entry.settings.data) !== String(settings.data);
      entry.settings = { ...only(settings, keys), ...(ofOtherData ? {} : without(entry.settings, keys)) };
    }
    return [...pages, here];
  }

  // A lesson leaves the user's own settings as they were.
  function remember() {
    if (!inLesson()) store(allPages());
  }

  // A link that names only a page, or a page and a tab, leads to its last settings. Any other
  // takes from them only the key in its `data-keeps`.
  const written = new WeakMap();
  function restoreLink({ target }) {
    const link = target.closest?.("a[href]");
    if (link?.origin !== location.origin || link.hash) return;
    if (!written.has(link)) written.set(link, parse(link.search));
    const { tab, ...others } = written.get(link);
    const fits = (entry) => entry.page === nameOf(link) && (!tab || tab[0] === tabOf(entry));
    const last = recall().findLast(fits);
    if (!last) return;
    const { keeps } = link.dataset;
    if (keeps) link.search = searchOf({ ...only(last.settings, [keeps]), ...written.get(link) });
    else if (!Object.keys(others).length) link.search = searchOf(last.settings);
  }
  for (const type of ["click", "auxclick", "contextmenu"]) document.addEventListener(type, restoreLink);

  // The same settings with each data file replaced by `swap(file)`, or dropped if that is null.
  function withFiles(settings, swap) {
    const swapped = ([key, files]) => [key, files.map(swap).filter((file) => file !== null)];
    return { ...settings, ...Object.fromEntries(Object.entries(only(settings, FILE_KEYS)).map(swapped)) };
  }

  function go({ page, settings }) {
    leaving = true;
    clearTimeout(addressTimer);
    location.assign(root() + page + searchOf(settings));
  }

  // Called when a page has been routed.
  function arrive() {
    const link = currentLink();
    document.title = link ? `${link.ariaLabel} · growthdash` : "growthdash";
    window.growthdash.project();
  }

  // Children that are strings become text, never markup.
  function element(tag, properties = {}, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  const button = (label, onclick, kind = "") =>
    element("button", { className: `action ${kind}`, onclick }, label);

  // `say` shows how things stand; `attempt` runs an action and shows why it failed; `settle` waits
  // until the page has not been computing, or `busy`, for `quietMs`, or the user has had enough, or
  // the server is away.
  function dialog(title, ...content) {
    const status = element("div", { role: "status" });
    const close = button("Close", () => box.close());
    const header = element("header", {}, element("h2", {}, title), close);
    const body = element("div", {}, ...content);
    const box = element("dialog", { className: "sheet", ariaLabel: title }, header, body, status);
    box.addEventListener("close", () => box.remove());
    document.body.append(box);
    box.showModal();
    const say = (...words) => status.replaceChildren(...words);
    async function attempt(action) {
      try {
        await action();
      } catch (error) {
        say(element("div", { className: "notice error", role: "alert" }, error.message));
      }
    }
    async function settle(what, quietMs, busy = () => false) {
      let [quietSince, impatient] = [performance.now(), false];
      const waiting = element("span", {}, `Waiting for ${what}… `);
      waiting.append(button("Use what is there now", () => (impatient = true)));
      while (box.open && !impatient && performance.now() - quietSince < quietMs) {
        await new Promise((resume) => setTimeout(resume, 30));
        const { isWorking, isAway } = window.growthdash.connection;
        const computing = document.querySelector("._dash-loading-callback") || isWorking() || busy();
        if (!computing || isAway()) continue;
        quietSince = performance.now();
        if (!waiting.parentNode) say(waiting);
      }
      waiting.remove();
    }
    return { box, body, say, attempt, settle };
  }

  function download(blob, name) {
    const href = URL.createObjectURL(blob);
    element("a", { href, download: name }).click();
    // Safari reads the blob only after the click has returned.
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  // The clipboard's own interface is closed to a class that reaches the teacher over plain HTTP.
  function copy(text, markup) {
    const write = (event) => {
      event.clipboardData.setData("text/plain", text);
      if (markup) event.clipboardData.setData("text/html", markup);
      event.preventDefault();
    };
    document.addEventListener("copy", write, { once: true });
    document.execCommand("copy");
    document.removeEventListener("copy", write);
  }

  const here = () => currentLink() && { page: nameOf(currentLink()), settings };
  const today = () => new Date().toLocaleDateString("sv"); // as 2031-12-31, in local time

  window.growthdash = Object.assign(window.growthdash || {}, {
    setQuery,
    arrive,
    pages: { all: allPages, here, store, go, root, searchOf, withFiles, without },
    ui: { element, button, dialog, download, copy, today },
  });
})();
