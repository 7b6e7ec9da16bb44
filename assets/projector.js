// Presentation mode, and keeping a lesson's or a presentation's main figure in the window.
(() => {
  const PRESENTING = "growthdash-presenting";
  const FIT = "--figure-fit";
  // Below these sizes, a scroll is the lesser evil.
  const [SMALLEST_IN_LESSON, SMALLEST] = [0.6, 0.8];
  const MARGIN = 8;

  const presenting = () => localStorage.getItem(PRESENTING) === "true";
  const lesson = () => document.querySelector(".lesson");
  const box = (node) => node.getBoundingClientRect();

  // Shrinks every figure just so far that the first, and those beside it, need no scroll.
  function fitFigures() {
    const page = document.getElementById("page");
    if (!page) return;
    page.style.removeProperty(FIT);
    const graphs = [...page.querySelectorAll(".dash-graph")].filter((graph) => graph.offsetParent);
    if (!graphs.length || !(lesson() || presenting())) return;
    const row = graphs.filter((graph) => box(graph).top < box(graphs[0]).bottom);
    const top = () => box(lesson() ?? document.body).top;
    const fits = () => row.every((graph) => box(graph).bottom - top() <= innerHeight - MARGIN);
    if (fits()) return;
    let [low, high] = [lesson() ? SMALLEST_IN_LESSON : SMALLEST, 1];
    page.style.setProperty(FIT, low);
    if (!fits()) low = high;
    while (high - low > 0.01) {
      const middle = (low + high) / 2;
      page.style.setProperty(FIT, middle);
      [low, high] = fits() ? [middle, high] : [low, middle];
    }
    page.style.setProperty(FIT, low);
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

  document.addEventListener("click", ({ target }) => {
    if (target.id !== "present") return;
    localStorage.setItem(PRESENTING, target.getAttribute("aria-pressed") !== "true");
    present();
  });

  // A presenter's remote sends these two keys.
  document.addEventListener("keydown", (event) => {
    const id = { PageDown: "lesson-onward", PageUp: "lesson-back" }[event.key];
    const taken = event.ctrlKey || event.target.closest("dialog, input, textarea, [role]");
    const link = id && !taken && presenting() && document.getElementById(id);
    if (!link) return;
    event.preventDefault();
    link.click();
  });

  // Called when a page has been routed.
  function project() {
    present();
    for (const part of document.querySelectorAll(".results > *")) sizes.observe(part);
    // The lesson takes the masthead's place, which leaves more of the figure in view.
    lesson()?.scrollIntoView();
    document.getElementById("lesson-onward")?.focus({ preventScroll: true });
  }

  window.growthdash = Object.assign(window.growthdash || {}, { project });
})();
