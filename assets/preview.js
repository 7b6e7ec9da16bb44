// Dash takes longer to send a move and show its answer than the server does to compute it. So a
// move is sent from here, and its main figure is painted at once. Dash then makes the same call,
// finds the answer waiting in `connection.js`, and shows the rest of it.
(() => {
  // A slower answer is left to Dash, so that the page says that it is waiting.
  const PATIENCE_MS = 200;
  const LONGEST_DRAWING_MS = 1000;

  const shell = () => window.growthdash;
  const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
  const nextFrame = () => new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
  // The graphs that a function draws from the data of a store, by their id.
  const drawnFrom = (shell().drawnFrom ??= {});

  async function paintMainFigure({ response = {} }) {
    const source = ({ id }) => drawnFrom[id]?.store ?? id;
    const graph = [...document.getElementsByClassName("dash-graph")].find((each) => response[source(each)]);
    const plot = graph?.querySelector(".js-plotly-plot");
    if (!plot?.once) return;
    const painted = new Promise((resume) => plot.once("plotly_react", resume)).then(nextFrame);
    const shown = response[source(graph)];
    window.dash_clientside.set_props(graph.id, drawnFrom[graph.id] ? { figure: drawnFrom[graph.id].draw(shown.data) } : shown);
    delete response[graph.id];
    await Promise.race([painted, pause(LONGEST_DRAWING_MS)]);
  }

  // Settles when it is time to give Dash the `controls` for the store `request`.
  async function preview(request, controls) {
    const answer = await Promise.race([shell().connection.askAhead(request, controls), pause(PATIENCE_MS)]);
    if (answer?.data) await paintMainFigure(answer.data);
  }

  window.growthdash = Object.assign(window.growthdash || {}, { preview });
})();
