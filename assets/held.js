// The browser's half of growthdash/pages/_held.py. A map that stays the same is sent only once.
(() => {
  // For each callback, the large arrays of its last figures, by name.
  const kept = new Map();

  function arraysIn({ response = {} }) {
    const figures = Object.values(response).flatMap(Object.values).map((shown) => shown?.figure ?? shown);
    const traces = figures.flatMap((figure) => (figure?.layout && figure.data) || []);
    return traces.flatMap(Object.values).filter((value) => value?.held);
  }

  // The header for a request, and the function that completes its answer.
  function held(callback) {
    const before = kept.get(callback) ?? new Map();
    function complete(answer) {
      const now = new Map();
      for (const array of arraysIn(answer)) {
        now.set(array.held, (array.bdata ||= before.get(array.held)));
        delete array.held;
      }
      if (now.size) kept.set(callback, now);
    }
    return { header: { "Growthdash-Held": [...before.keys()].join() || "none" }, complete };
  }

  window.growthdash = Object.assign(window.growthdash || {}, { held });
})();
