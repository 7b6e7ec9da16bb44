// The keyboard for growthdash/figures/player.py. Plotly's own controls answer only to the mouse.
(() => {
  const MOVES = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, Home: -1e6, End: 1e6 };
  const AT_ONCE = { mode: "immediate", frame: { duration: 0 }, transition: { duration: 0 } };

  function set(element, attributes) {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  }

  function label(plot) {
    for (const button of plot.querySelectorAll(".updatemenu-button")) {
      set(button, { tabindex: 0, role: "button" });
    }
    const [group, slider] = [plot.querySelector(".slider-group"), plot._fullLayout?.sliders?.[0]];
    if (!group || !slider) return;
    set(group, {
      tabindex: 0,
      role: "slider",
      "aria-label": "Day shown",
      "aria-valuemin": 0,
      "aria-valuemax": slider.steps.length - 1,
      "aria-valuenow": slider.active,
      "aria-valuetext": `Day ${slider.steps[slider.active]?.label}`,
    });
  }

  new MutationObserver((changes) => {
    const controls = changes.map(({ target }) => target.closest?.(".slider-container"));
    const plots = controls.map((control) => control?.closest(".js-plotly-plot"));
    for (const plot of new Set(plots)) if (plot) label(plot);
  }).observe(document.documentElement, { childList: true, subtree: true });

  document.addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (target.matches?.(".updatemenu-button") && (key === "Enter" || key === " ")) {
      event.preventDefault();
      target.dispatchEvent(new MouseEvent("click", { bubbles: true }));
    } else if (target.matches?.(".slider-group") && key in MOVES) {
      event.preventDefault();
      const plot = target.closest(".js-plotly-plot");
      const { active, steps } = plot._fullLayout.sliders[0];
      const frame = Math.min(Math.max(active + MOVES[key], 0), steps.length - 1);
      // A frame that the next key press overtakes is rejected.
      window.Plotly.animate(plot, [String(frame)], AT_ONCE).catch(() => {});
    }
  });
})();
