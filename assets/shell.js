// The address bar, and links between pages that share sliders.
window.growthdash = Object.assign(window.growthdash || {}, {
  setQuery(query) {
    if (!query) return;
    const search = new URLSearchParams();
    for (const [name, values] of Object.entries(query)) {
      for (const value of [values].flat()) if (value !== null) search.append(name, value);
    }
    // Safari refuses more than a few address changes a second, and a drag makes more.
    clearTimeout(this.queryTimer);
    this.queryTimer = setTimeout(() => {
      history.replaceState(null, "", location.pathname + (search.size ? `?${search}` : ""));
    }, 150);
  },
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("a.keeps-query");
  if (link) link.search = location.search;
});
