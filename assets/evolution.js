// The browser's half of growthdash/pages/evolution/page.py.
(() => {
  const dash = (window.dash_clientside = window.dash_clientside || {});
  const DRAG_PIXELS = 5;

  // A 3-D scene reports a click when the button goes down, which is also how a turn begins.
  let wasDrag = Promise.resolve(false);
  const watchPress = (down) => {
    if (!down.target.closest?.("#evolution-landscape")) return;
    wasDrag = new Promise((resolve) => {
      const moved = (up) => Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY);
      const once = { capture: true, once: true };
      window.addEventListener("pointerup", (up) => resolve(moved(up) > DRAG_PIXELS), once);
    });
  };
  document.addEventListener("pointerdown", watchPress, true);

  dash.evolution = {
    draw(drawn, path) {
      if (!drawn) return dash.no_update;
      const data = [...drawn.figure.data];
      if (path?.landscape === drawn.landscape && data.length) {
        const height = "z" in drawn.simulated ? { z: path.resource } : {};
        data.push({ ...drawn.simulated, x: path.phi, y: path.zeta, ...height });
      }
      // Plotly writes the zoom into the layout that it is given.
      return { data, layout: structuredClone(drawn.figure.layout) };
    },

    async place(click) {
      const point = click?.points[0];
      // Clearing the click lets the same spot be chosen again.
      if (!point || (await wasDrag)) return [dash.no_update, dash.no_update, null];
      return [Number(point.x.toFixed(2)), Number(point.y.toFixed(2)), null];
    },

    query: (own, simulation) => (own ? { ...own, ...simulation } : dash.no_update),
  };
})();
