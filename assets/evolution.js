// The browser's half of growthdash/pages/evolution/page.py.
(() => {
  const dash = (window.dash_clientside = window.dash_clientside || {});
  const PLOT = "#evolution-landscape .js-plotly-plot";
  const DRAG_PIXELS = 5;
  const DOUBLE_CLICK_MS = 300; // Plotly's
  let waiting = null;

  // Plotly's own clicks do not serve: a redraw forgets the point under the pointer, and a 3-D
  // scene misses a quick click yet reports the start of a turn.
  function watchPress(down) {
    const plot = down.target.closest?.(PLOT);
    if (!plot || down.button !== 0) return;
    if (waiting) {
      clearTimeout(waiting);
      waiting = null;
      return;
    }
    const release = (up) => {
      if (Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > DRAG_PIXELS) return;
      const click = locate(plot, down);
      if (!click) return;
      const place = () => {
        waiting = null;
        dash.set_props("evolution-click", { data: { ...click, time: up.timeStamp } });
      };
      // On a zoomed map this may be half of the double click that zooms out.
      if (!click.hovered && zoomed(plot.layout)) waiting = setTimeout(place, DOUBLE_CLICK_MS);
      else place();
    };
    window.addEventListener("pointerup", release, { capture: true, once: true });
  }
  document.addEventListener("pointerdown", watchPress, true);

  const zoomed = ({ xaxis, yaxis }) =>
    [xaxis, yaxis].some(({ range: [low, high] }) => low > 0 || high < 1);

  function locate(plot, { target, clientX, clientY }) {
    if (target.closest(".gl-container")) return plot.querySelector(".hovertext") && { hovered: true };
    if (!target.matches(".nsewdrag")) return null;
    const area = target.getBoundingClientRect();
    const along = ({ range: [low, high] }, share) => low + share * (high - low);
    return {
      x: along(plot.layout.xaxis, (clientX - area.left) / area.width),
      y: along(plot.layout.yaxis, (area.bottom - clientY) / area.height),
    };
  }

  // Once redrawn, a 3-D scene saves its camera in a stale layout. Dash then redraws from the current
  // one, and the scene springs back. This listener runs before Dash's and corrects that layout.
  // `uirevision` is caught by the same fault, so `draw` restores the camera itself.
  let camera;
  const corrected = new WeakSet();
  document.addEventListener("pointerover", ({ target }) => {
    const plot = target.closest?.(PLOT);
    if (!plot?._ev || corrected.has(plot._ev)) return;
    corrected.add(plot._ev);
    plot._ev.prependListener("plotly_relayout", (change) => {
      if (change["scene.camera"]) camera = plot.layout.scene.camera = change["scene.camera"];
    });
  });

  // Dash shows the section a moment after it is told to.
  function scrollToRun() {
    const section = document.getElementById("evolve-section");
    if (section?.hidden) return requestAnimationFrame(scrollToRun);
    document.querySelector('#more-controls[aria-expanded="true"]')?.click();
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    section?.scrollIntoView({ behavior: calm ? "auto" : "smooth" });
  }

  // The landscape with the path of a simulation, if that took place in it.
  let last = {};
  function draw(drawn, path = last.path) {
    last = { drawn, path };
    const data = [...drawn.figure.data];
    if (path?.landscape === drawn.landscape && data.length) {
      const height = "z" in drawn.simulated ? { z: path.resource } : {};
      data.push({ ...drawn.simulated, x: path.phi, y: path.zeta, ...height });
    }
    // Plotly writes the zoom into the layout that it is given.
    const layout = structuredClone(drawn.figure.layout);
    if (layout.scene && camera) layout.scene.camera = structuredClone(camera);
    return { data, layout };
  }
  (window.growthdash.drawnFrom ??= {})["evolution-landscape"] = { store: "evolution-drawn", draw };

  dash.evolution = {
    // Whether the run and its progress are hidden. A run that comes with the address stays put.
    reveal(run, clicks) {
      if (run && clicks) scrollToRun();
      return [!run, !run];
    },

    draw: (drawn, path) => (!drawn || (drawn === last.drawn && path === last.path) ? dash.no_update : draw(drawn, path)),

    place(click, hover) {
      const { x, y } = click.hovered ? hover.points[0] : click;
      return [x, y].map((trait) => Number(Math.min(Math.max(trait, 0), 1).toFixed(2)));
    },

    // Whether the controls still hold the settings that the simulation on show has `used`.
    agree(used, landscape, simulation) {
      const held = { ...landscape, ...simulation };
      return Object.entries(used ?? {}).every(([key, value]) => !(key in held) || held[key] === value);
    },

    query: (own, simulation) => (own ? { ...own, ...simulation } : dash.no_update),
  };
})();
