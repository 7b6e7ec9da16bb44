// Runs before Dash's scripts; see growthdash/pages/_libraries.py.
(() => {
  const PAUSE_MS = 10;
  const script = document.currentScript;

  // Setting up maps and 3-D scenes takes most of the second that Plotly needs to start. So its
  // `modules` are set up one by one, and only until it knows the kinds of trace in a figure.
  window.setUpPlotlyLater = (Plotly, modules) => {
    const known = new Set(["scatter"]);
    for (const name of ["react", "newPlot"]) {
      const draw = Plotly[name];
      Plotly[name] = (plot, figure, ...rest) => {
        const unknown = ({ type = "scatter" }) => !known.has(type);
        while (modules.length && (Array.isArray(figure) ? figure : (figure?.data ?? [])).some(unknown)) {
          const module = modules.shift()();
          Plotly.register(module);
          known.add(module.name);
        }
        return draw(plot, figure, ...rest);
      };
    }

    const { react } = Plotly;
    let turn = Promise.resolve();
    Plotly.react = (plot, figure, ...rest) => {
      // Dash copies the template, which Plotly would take for a reason to draw the same data anew.
      const revision = figure?.layout?.datarevision;
      if (revision && revision === plot.layout?.datarevision) figure.layout.template = plot.layout.template;
      if (plot._fullLayout) return react(plot, figure, ...rest);
      // New figures take turns, so that the first is on the screen while the others are drawn.
      const drawn = turn.then(() => plot.isConnected && react(plot, figure, ...rest));
      const pause = () => new Promise((resume) => setTimeout(resume, PAUSE_MS));
      turn = drawn.then(pause, pause);
      return drawn;
    };
  };

  // Dash would ask for Plotly only when the first graph is on the page. It waits for this promise.
  const home = new URL("..", script.src).pathname;
  if ([home, `${home}lessons`].includes(location.pathname)) return;
  window.Plotly = new Promise((onload, fail) => {
    function onerror() {
      delete window.Plotly;
      fail(new Error("Plotly could not be loaded."));
    }
    document.head.append(Object.assign(document.createElement("script"), { src: script.dataset.plotly, onload, onerror }));
  });
})();
