// Typesets the text of growthdash/pages/_mathematics.py once its panel is open.
(() => {
  const holders = document.getElementsByClassName("mathematics");

  function typeset() {
    for (const holder of holders) {
      if (holder.firstChild || holder.closest("details:not([open])")) continue;
      const props = { children: holder.dataset.markdown, mathjax: true };
      const text = { namespace: "dash_core_components", type: "Markdown", props };
      const children = { namespace: "dash_html_components", type: "Div", props: { children: text } };
      window.dash_clientside.set_props(holder.id, { children });
    }
  }

  document.addEventListener("toggle", typeset, true);
  new MutationObserver(() => requestAnimationFrame(typeset)).observe(document.documentElement, { childList: true, subtree: true });
})();
