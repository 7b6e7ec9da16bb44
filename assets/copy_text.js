// A button with `data-copies` copies the paragraphs and lists of the element of that id.
document.addEventListener("click", ({ target }) => {
  const source = document.getElementById(target.dataset?.copies ?? "");
  if (!source) return;
  const parts = [...source.querySelectorAll("p, h3, li")].map((part) => part.textContent);
  window.growthdash.ui.copy(parts.join("\n\n"));
  target.dataset.done = "";
  setTimeout(() => delete target.dataset.done, 1500);
});
