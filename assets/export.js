// The export buttons of every figure card.
(() => {
  const isArray = (value) => Array.isArray(value) || ArrayBuffer.isView(value);

  function cell(value) {
    if (typeof value !== "string") return Number.isFinite(value) ? String(value) : "";
    const text = new DOMParser().parseFromString(value.replaceAll("<br>", " "), "text/html");
    return window.growthdash.tables.quoted(text.body.textContent);
  }

  function numbers(plot) {
    function title(trace, axis) {
      const axes = trace.scene ? plot.layout[trace.scene] : plot.layout;
      return axes?.[`${axis}axis${trace[`${axis}axis`]?.slice(1) ?? ""}`]?.title?.text || "";
    }
    const rows = [["series", "x", "y", "z", "x axis", "y axis"]];
    for (const trace of plot._fullData) {
      if (!isArray(trace.y) || trace.meta === "decoration") continue;
      const x = (i) => (isArray(trace.x) ? trace.x[i] : trace.x0 + i * trace.dx);
      const axes = [title(trace, "x"), title(trace, "y")];
      trace.y.forEach((y, i) => {
        if (!isArray(trace.z?.[i])) rows.push([trace.name, x(i), y, trace.z?.[i], ...axes]);
        else trace.z[i].forEach((z, j) => rows.push([trace.name, x(j), y, z, ...axes]));
      });
    }
    return rows.map((row) => row.map(cell).join(",")).join("\r\n");
  }

  document.addEventListener("click", (event) => {
    const button = event.target.closest("button.export");
    const card = button?.closest(".card");
    const plot = card?.querySelector(".js-plotly-plot");
    if (!plot) return;
    const filename = card.querySelector("h2").textContent.toLowerCase().replace(/\W+/g, "-");
    if (button.value === "journal") return window.growthdash.journal(plot, filename);
    if (button.value !== "csv") {
      const size = { width: plot.clientWidth, height: plot.clientHeight };
      const scale = button.value === "png" ? 3 : 1;
      window.Plotly.downloadImage(plot, { format: button.value, filename, scale, ...size });
      return;
    }
    const table = new Blob(["\ufeff", numbers(plot)], { type: "text/csv" });
    window.growthdash.ui.download(table, `${filename}.csv`);
  });
})();
