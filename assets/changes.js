// Tells the other scripts when the page changes. Changes within a drawing are left out, because
// each redrawn figure makes hundreds.
(() => {
  const listeners = [];
  const inDrawing = ({ target }) => (target instanceof Text ? target.parentElement : target) instanceof SVGElement;

  new MutationObserver((all) => {
    const changes = all.filter((change) => !inDrawing(change));
    if (changes.length) for (const listener of listeners) listener(changes);
  }).observe(document.documentElement, { childList: true, characterData: true, attributeFilter: ["hidden"], subtree: true });

  window.growthdash = Object.assign(window.growthdash || {}, { onChange: (listener) => listeners.push(listener) });
})();
