// Stands in for the grid, a large script, until one is shown. The real one then takes its name.
(() => {
  const src = new URL("../_dash-component-suites/dash_ag_grid/dash_ag_grid.min.js", document.currentScript.src);
  const load = () =>
    new Promise((onload, onerror) => document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror })));
  const Grid = React.lazy(() => window.growthdash.connection.reachServer().then(load).then(() => ({ default: window.dash_ag_grid.AgGrid })));
  const AgGrid = (props) => React.createElement(React.Suspense, {}, React.createElement(Grid, props));
  window.dash_ag_grid ??= { AgGrid };
})();
