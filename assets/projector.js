// Presentation mode, and keeping a lesson's or a presentation's main figure in the window.
(() => {
  const PRESENTING = "growthdash-presenting";
  const FIT = "--figure-fit";
  // Below these sizes, a scroll is the lesser evil.
  const [SMALLEST_IN_LESSON, SMALLEST] = [0.6, 0.8];
  const LARGEST = 2.2;
  const MARGIN = 8;

  const presenting = () => localStorage.getItem(PRESENTING) === "true";
  const lesson = () => document.querySelector(".lesson");
  const box = (node) => node.getBoundingClientRect();

  // What a presenter has at the top of the screen. The masthead is scrolled out of sight.
  const topmost = () => lesson() ?? document.querySelector(".page-bar");

  // Makes every figure just so tall that the first, and those beside it, need no scroll. Only a
  // presentation makes them taller than they were.
  function fitFigures() {
    const page = document.getElementById("page");
    if (!page) return;
    const fitting = (lesson() || presenting()) && innerWidth > 700;
    const graphs = fitting ? [...page.querySelectorAll(".dash-graph")].filter((graph) => graph.offsetParent) : [];
    if (!graphs.length) return page.style.removeProperty(FIT);
    const scrolled = scrollY;
    const row = graphs.filter((graph) => box(graph).top < box(graphs[0]).bottom);
    const fits = (fit) => {
      page.style.setProperty(FIT, fit);
      return row.every((graph) => box(graph).bottom - box(topmost()).top <= innerHeight - MARGIN);
    };
    let [low, high] = [lesson() ? SMALLEST_IN_LESSON : SMALLEST, presenting() ? LARGEST : 1];
    if (fits(high)) low = high;
    else if (!fits(low)) low = high = 1;
    while (high - low > 0.01) {
      const middle = (low + high) / 2;
      [low, high] = fits(middle) ? [middle, high] : [low, middle];
    }
    page.style.setProperty(FIT, low);
    scrollTo(0, scrolled);
  }
  const sizes = new ResizeObserver(() => requestAnimationFrame(fitFigures));
  window.addEventListener("resize", fitFigures);

  function present() {
    document.documentElement.classList.toggle("presenting", presenting());
    document.getElementById("present")?.setAttribute("aria-pressed", presenting());
    fitFigures();
    for (const plot of document.querySelectorAll(".js-plotly-plot")) {
      if (plot.offsetParent) window.Plotly.Plots.resize(plot);
    }
  }
  present();

  function switchTo(on) {
    localStorage.setItem(PRESENTING, on);
    present();
    if (on) topmost()?.scrollIntoView();
    else scrollTo(0, 0);
  }

  document.addEventListener("click", ({ target }) => {
    if (target.id === "present") switchTo(target.getAttribute("aria-pressed") !== "true");
    if (target.id === "stop-presenting") switchTo(false);
  });

  // A presenter's remote sends Page Up and Page Down, or the arrows.
  const [ONWARD, BACK] = ["lesson-onward", "lesson-back"];
  const STEPS = { PageDown: ONWARD, ArrowRight: ONWARD, ArrowDown: ONWARD, PageUp: BACK, ArrowLeft: BACK, ArrowUp: BACK };
  const USES_ARROWS = "input, select, [role=slider], [role=tab], [role=region], [role=grid], [role=treegrid]";
  // It listens first, while a menu that Escape closes is still open.
  document.addEventListener("keydown", (event) => {
    const { key = "", target } = event;
    const open = document.querySelector("dialog[open], [role=dialog]") || target.matches("textarea, [data-expanded]");
    if (key === "Escape" && presenting() && !open) return switchTo(false);
    const modified = event.ctrlKey || event.altKey || event.metaKey || event.shiftKey;
    const taken = modified || target.closest("dialog, textarea") || (key.startsWith("Arrow") && target.closest(USES_ARROWS));
    const link = !taken && Object.hasOwn(STEPS, key) && document.getElementById(STEPS[key]);
    if (!link) return;
    event.preventDefault();
    link.click();
  }, true);

  // Called when a page has been routed.
  function project() {
    present();
    for (const part of document.querySelectorAll(".results > *")) sizes.observe(part);
    if (lesson() || presenting()) topmost()?.scrollIntoView();
    document.getElementById("lesson-onward")?.focus({ preventScroll: true });
  }

  window.growthdash = Object.assign(window.growthdash || {}, { project });
})();
