// While the server compiles its simulations, a strip says so and how far it is.
(() => {
  const address = new URL("../_first-start", document.currentScript.src);
  const strip = Object.assign(document.createElement("div"), { id: "first-start", ariaLive: "polite" });

  async function ask() {
    const { text, share } = await fetch(address).then((answer) => answer.json()).catch(() => ({}));
    if (!text) return strip.remove();
    strip.replaceChildren(text, Object.assign(document.createElement("progress"), { value: share, ariaLabel: "Compiled" }));
    document.body.prepend(strip);
    setTimeout(ask, 2000);
  }
  ask();
})();
