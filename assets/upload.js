// Files and pasted cells go straight to the server; the data panel is given only their id.
(() => {
  let serial = 0;
  let reading = null;

  const progressBox = () => document.getElementById("data-progress");

  function act(action) {
    window.dash_clientside.set_props("data-action", { data: { ...action, serial: ++serial } });
  }

  function finish() {
    reading = null;
    progressBox()?.replaceChildren();
  }

  function fail(message) {
    finish();
    act({ kind: "failure", value: message });
  }

  async function followReading(id, name) {
    reading = id;
    let fraction = null;
    while (reading === id) {
      window.growthdash.showProgress(progressBox(), `Reading ${name}`, fraction);
      await new Promise((resume) => setTimeout(resume, 400));
      if (reading !== id) return;
      try {
        ({ fraction } = await (await fetch(`uploads/${id}/progress`)).json());
      } catch {
        return lostServer(`“${name}” was not read. Is growthdash still running?`);
      }
    }
  }

  // Shown here, because the panel's own messages come from the server.
  function lostServer(message) {
    finish();
    progressBox().append(message);
  }

  async function send(file, kind) {
    finish();
    try {
      const limit = Number(progressBox().dataset.maxBytes);
      const id = await window.growthdash.upload(file, progressBox(), limit);
      act({ kind, value: id });
      followReading(id, file.name);
    } catch ({ message, lost }) {
      (lost ? lostServer : fail)(message);
    }
  }

  function sendPasted(text) {
    window.dash_clientside.set_props("data-paste-dialog", { opened: false });
    send(new File([text], "pasted_cells.txt"), "data");
  }

  // Dash has no plain file input, so the pickers live outside its layout.
  const pickers = { data: "data-file", cpue: "data-cpue-file", driver: "data-driver-file" };
  for (const [kind, id] of Object.entries(pickers)) {
    const input = Object.assign(document.createElement("input"), { id, type: "file", hidden: true });
    input.addEventListener("change", () => {
      if (input.files.length) send(input.files[0], kind);
      input.value = "";
    });
    document.body.append(input);
  }

  document.addEventListener("click", (event) => {
    const button = event.target.closest("button.data-button");
    if (!button) return;
    if (button.dataset.upload) document.getElementById(pickers[button.dataset.upload]).click();
    if (button.dataset.opens) window.dash_clientside.set_props(button.dataset.opens, { opened: true });
    if (button.dataset.action) act(JSON.parse(button.dataset.action));
    if (button.id === "data-paste-use") sendPasted(document.getElementById("data-paste").value);
  });

  // A part of the sentence on how the file was understood leads to the menu that corrects it.
  document.addEventListener("click", (event) => {
    const part = event.target.closest("a[data-focus]");
    if (!part) return;
    event.preventDefault();
    const { opens, focus } = part.dataset;
    // The drawer takes the focus as it opens, and hands it on.
    const handOn = () => setTimeout(() => document.getElementById(focus)?.focus());
    document.addEventListener("focusin", handOn, { once: true });
    window.dash_clientside.set_props(opens, { opened: true });
  });

  document.addEventListener("change", ({ target }) => {
    if (!target.matches("select[data-action]") || !target.value) return;
    act({ ...JSON.parse(target.dataset.action), value: target.value });
    // React may reuse this element for the next question.
    target.value = "";
  });

  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      if (!progressBox() || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("data-dropping", type === "dragover");
      if (type !== "drop") return;
      const { files } = event.dataTransfer;
      if (files.length === 1) send(files[0], "data");
      else fail("Drop one file at a time.");
    });
  }

  window.growthdash = Object.assign(window.growthdash || {}, {
    uploadHandled(action) {
      if (reading && action?.serial === serial) finish();
    },
  });
})();
