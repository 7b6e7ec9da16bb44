// Typesets the text of growthdash/pages/_mathematics.py once its panel is open.
(() => {
  const holders = document.getElementsByClassName("mathematics");

  const waiting = (holder) => !holder.firstChild && !holder.closest("details:not([open])");

  async function typeset() {
    if (![...holders].some(waiting)) return;
    // A script that failed to load would not be asked for again.
    if (!window.MathJax) await window.growthdash.connection.reachServer();
    for (const holder of [...holders].filter(waiting)) {
      const props = { children: holder.dataset.markdown, mathjax: true };
      const text = { namespace: "dash_core_components", type: "Markdown", props };
      const children = { namespace: "dash_html_components", type: "Div", props: { children: text } };
      window.dash_clientside.set_props(holder.id, { children });
    }
  }

  document.addEventListener("toggle", typeset, true);
  window.growthdash.onChange(() => requestAnimationFrame(typeset));
})();
