// Plotly drops a click if the figure is redrawn between the press and the release.
(() => {
  const DRAG_PIXELS = 5;
  const SETTLE_MS = 100;

  function watchPress(down) {
    const plot = down.target.closest?.(".js-plotly-plot");
    const points = plot?._hoverdata;
    if (!points || down.button !== 0 || !down.target.matches(".nsewdrag")) return;
    const seen = new Set();
    const listeners = ["plotly_afterplot", "plotly_click"].map((name) => [name, () => seen.add(name)]);
    for (const listener of listeners) plot.on(...listener);
    const settle = (up) => {
      for (const listener of listeners) plot.removeListener(...listener);
      const dragged = Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > DRAG_PIXELS;
      if (dragged || seen.has("plotly_click") || !seen.has("plotly_afterplot")) return;
      plot.emit("plotly_click", { points, event: up });
    };
    const release = (up) => setTimeout(settle, SETTLE_MS, up);
    window.addEventListener("pointerup", release, { capture: true, once: true });
  }
  document.addEventListener("pointerdown", watchPress, true);
})();
