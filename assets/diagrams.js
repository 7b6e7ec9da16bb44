// Puts each diagram's drawing into the page, where it takes the theme's colours. A live diagram
// has a function of its name in `growthdash.diagrams`, which gets the drawing and its state.
(() => {
  const folder = new URL("diagrams/", document.currentScript.src);
  const diagrams = {};
  const asked = new WeakSet();

  function animate(holder) {
    const [svg, { diagram, state }] = [holder.querySelector("svg"), holder.dataset];
    if (svg && state) diagrams[diagram]?.(svg, JSON.parse(state));
  }

  async function draw(figure) {
    const holder = figure.firstElementChild;
    if (!holder || asked.has(holder)) return;
    asked.add(holder);
    const answer = await fetch(new URL(`${holder.dataset.diagram}.svg`, folder)).catch(() => null);
    if (!answer?.ok) return; // the caption says the same in words
    holder.innerHTML = await answer.text();
    animate(holder);
    new MutationObserver(() => animate(holder)).observe(holder, { attributeFilter: ["data-state"] });
  }

  const figures = document.getElementsByClassName("diagram");
  window.growthdash.onChange(() => [...figures].forEach(draw));

  window.growthdash = Object.assign(window.growthdash || {}, { diagrams });
})();
