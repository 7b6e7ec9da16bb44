// Draws the budgets of growthdash/pages/population/dynamics/_energy_flow.py as flows of energy.
(() => {
  const FULL = 124; // the width of the flow from unlimited food
  const GAP = 19; // room for a label above each band
  const COLUMNS = [
    { left: 0, right: 32, bands: ["food"] },
    { left: 54, right: 168, bands: ["plastic", "fixed", "rest"] },
    { left: 190, right: 292, bands: ["maintenance", "growth", "eggs"], tip: 7 },
  ];

  // Every column divides the same intake. A band carries the part of it between `from` and `to`.
  function stack({ bands, ...column }, budget) {
    let to = 0;
    return bands.map((name, n) => {
      const from = to;
      to += FULL * budget[name];
      return { ...column, name, from, to, shift: GAP * (bands.length > 1 ? n : 1) };
    });
  }

  // What two bands of neighbouring columns have in common flows from the one to the other.
  function ribbon(source, target) {
    const [from, to] = [Math.max(source.from, target.from), Math.min(source.to, target.to)];
    if (to <= from) return "";
    const [start, end, middle] = [source.right, target.left, (source.right + target.left) / 2];
    const [a, b] = [source.shift, target.shift];
    return (
      `M${start} ${from + a}C${middle} ${from + a} ${middle} ${from + b} ${end} ${from + b}` +
      `V${to + b}C${middle} ${to + b} ${middle} ${to + a} ${start} ${to + a}z`
    );
  }

  function draw(panel, budget, held) {
    const part = (name) => panel.querySelector(`[data-part="${name}"]`);
    const percent = (share) => (share > 0 && share < 0.005 ? "<1%" : `${Math.round(100 * share)}%`);
    part("flows").style.display = budget ? "" : "none";
    const plight = budget?.dying ? ", starves to death" : budget?.starving ? ", goes short" : "";
    part("fed").textContent = budget ? `${percent(budget.food)} fed${plight}` : "none survive";
    if (!budget) return;
    const columns = COLUMNS.map((column) => stack(column, budget));
    columns.forEach((bands, n) => {
      for (const band of bands) {
        const { name, left, right, tip = 0 } = band;
        const [top, bottom] = [band.from + band.shift, band.to + band.shift];
        const [inflow, body, label] = part(name).children;
        inflow.setAttribute("d", (columns[n - 1] ?? []).map((source) => ribbon(source, band)).join(""));
        body.setAttribute("d", `M${left} ${top}H${right}l${tip} ${(bottom - top) / 2}L${right} ${bottom}H${left}z`);
        label.setAttribute("x", left);
        label.setAttribute("y", top - 4);
        const share = label.querySelector("tspan");
        if (share) share.textContent = held && name === "eggs" ? "held fixed" : percent(budget[name] / budget.food);
      }
    });
  }

  window.growthdash.diagrams.energy = (svg, { alone, crowded, held }) => {
    const panels = svg.querySelectorAll("[data-panel]");
    draw(panels[0], alone, false);
    draw(panels[1], crowded, held);
    const spoken = [...panels].map((panel) =>
      [...panel.querySelectorAll("text")].filter((text) => !text.closest('[style*="none"]')).map((text) => text.textContent).join(", "),
    );
    svg.setAttribute("aria-label", `Where the energy of a young adult water flea goes. ${spoken.join(". ")}.`);
  };
})();
