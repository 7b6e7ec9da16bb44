// Marks the terms of data/glossary.toml in a page's text, explains them on hover and focus, and
// gives symbols such as F_MSY a real subscript.
(() => {
  const element = (...parts) => window.growthdash.ui.element(...parts);
  const LEFT_ALONE = "code, pre, svg, textarea, option, mjx-container, .ag-root-wrapper, .marked, .verbatim";
  // Within these a term takes no focus of its own: they have it, or it would be one stop too many.
  const UNFOCUSED = "a, button, label, summary, [role=tab], [role=option], .controls, td:not(:first-child)";

  let [source, meanings, pattern] = [null, new Map(), null];

  // A word is found in any case and in the plural; a symbol only as it is written.
  const isWord = (spelling) => /^[a-z][a-z -]{4,}$/.test(spelling);
  const keyOf = (found) =>
    [found, found.toLowerCase(), found.toLowerCase().replace(/s$/, "")].find((key) => meanings.has(key));

  function learn() {
    const terms = document.getElementById("glossary")?.dataset.terms;
    if (terms === source) return false;
    source = terms;
    meanings = new Map(Object.entries(JSON.parse(terms ?? "{}")));
    const spelt = (spelling) =>
      isWord(spelling)
        ? `[${spelling[0]}${spelling[0].toUpperCase()}]${spelling.slice(1)}s?`
        : spelling.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
    const longestFirst = [...meanings.keys()].sort((a, b) => b.length - a.length).map(spelt);
    const letter = String.raw`[\p{L}\p{N}_]`;
    pattern = terms && new RegExp(`(?<!${letter})(${longestFirst.join("|")})(?!${letter}|\\.\\w)`, "u");
    return true;
  }

  // The underscore stays in the text, unseen, for whoever copies a table.
  function written(symbol) {
    const [, base, low] = symbol.match(/^(.+?)_(.+)$/) ?? [];
    return base ? [base, element("span", { hidden: true, className: "joint" }, "_"), element("sub", {}, low)] : [symbol];
  }

  // `text` with its subscripts and nothing else.
  const subscripted = (text) =>
    pattern ? text.split(pattern).flatMap((part, n) => (n % 2 ? written(part) : [part])) : [text];

  // React replaces the whole content of an element whose only child is a string, so such an
  // element's content is ours to change. Any other text is a node that React keeps hold of.
  function holdsOnlyText(node) {
    const props = Object.keys(node).find((key) => key.startsWith("__reactProps$"));
    return typeof node[props]?.children === "string";
  }

  function mark(text) {
    const parent = text.parentElement;
    if (!parent || !pattern.test(text.data) || !holdsOnlyText(parent) || parent.closest(LEFT_ALONE)) return;
    const focusable = !parent.closest(UNFOCUSED);
    const seen = new Set();
    const parts = text.data.split(pattern).flatMap((part, n) => {
      if (n % 2 === 0) return [part];
      const meaning = meanings.get(keyOf(part));
      if (seen.has(meaning)) return written(part);
      seen.add(meaning);
      const term = element("span", { className: "term" }, ...written(part));
      term.dataset.meaning = meaning;
      if (focusable) term.tabIndex = 0;
      return [term];
    });
    text.replaceWith(element("span", { className: "marked" }, ...parts));
  }

  function markWithin(node) {
    if (node.nodeType === Node.TEXT_NODE) return mark(node);
    if (node.nodeType !== Node.ELEMENT_NODE || node.closest(LEFT_ALONE)) return;
    const walker = document.createTreeWalker(node, NodeFilter.SHOW_TEXT);
    const texts = [];
    while (walker.nextNode()) texts.push(walker.currentNode);
    texts.forEach(mark);
  }

  window.growthdash.onChange((changes) => {
    const fresh = learn();
    if (!pattern) return;
    if (fresh) return markWithin(document.body);
    for (const { type, target, addedNodes } of changes) {
      if (type === "characterData") mark(target);
      else addedNodes.forEach(markWithin);
    }
  });

  let [note, explained] = [null, null];

  function explain(term, described = term) {
    explained?.removeAttribute("aria-describedby");
    explained = term && !described.hasAttribute("aria-describedby") ? described : null;
    if (!term) return note?.remove();
    note ??= element("div", { id: "definition", role: "tooltip" });
    note.replaceChildren(...subscripted(term.dataset.meaning));
    document.body.append(note);
    explained?.setAttribute("aria-describedby", note.id);
    const [at, size] = [term.getBoundingClientRect(), note.getBoundingClientRect()];
    const below = at.bottom + 6 + size.height < innerHeight;
    note.style.left = `${Math.max(8, Math.min(at.left, document.documentElement.clientWidth - size.width - 8))}px`;
    note.style.top = `${below ? at.bottom + 6 : at.top - size.height - 6}px`;
  }

  document.addEventListener("mouseover", ({ target }) => explain(target.closest?.(".term")));
  document.addEventListener("focusin", ({ target }) => {
    const inner = target.matches(":is(a, button, summary):focus-visible") && target.querySelector(".term");
    explain(target.closest(".term") || inner, target);
  });
  document.addEventListener("focusout", () => explain(null));
  window.addEventListener("resize", () => explain(null));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && explain(null));

  window.growthdash = Object.assign(window.growthdash || {}, { subscripted });
})();
