// The buttons that stand in the same place on every page, and a phone's menu and controls.
(() => {
  const shell = () => window.growthdash;

  // Its tab stays; `tab` is what tells a page's entries apart.
  function reset() {
    const { page, settings } = shell().pages.here();
    shell().pages.go({ page, settings: { tab: settings.tab ?? null } });
  }

  function copyLink(button) {
    const { here, searchOf } = shell().pages;
    shell().ui.copy(location.origin + location.pathname + searchOf(here().settings));
    button.dataset.done = "";
    setTimeout(() => delete button.dataset.done, 1500);
  }

  function unfold(button) {
    button.ariaExpanded = String(button.ariaExpanded !== "true");
  }

  const ACTIONS = { reset, "copy-link": copyLink, menu: unfold, "more-controls": unfold };
  document.addEventListener("click", ({ target }) => Object.hasOwn(ACTIONS, target.id) && ACTIONS[target.id](target));
})();
