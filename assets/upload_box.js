// Sending a file to the server, and the browser's half of growthdash/pages/upload_box.py.
(() => {
  const sending = new WeakMap();

  function showProgress(status, text, fraction) {
    const bar = document.createElement("progress");
    if (Number.isFinite(fraction)) bar.value = fraction;
    status.replaceChildren(text, bar);
  }

  // Resolves to the upload's id. A newer file for the same status element takes over.
  function upload(file, status, limit) {
    sending.get(status)?.abort();
    return new Promise((resolve, reject) => {
      const refuse = (message, lost) => reject(Object.assign(new Error(message), { lost }));
      if (file.size > limit) {
        return refuse(`“${file.name}” is larger than ${limit / 1e6} MB, which is the limit. Split it.`);
      }
      const request = new XMLHttpRequest();
      sending.set(status, request);
      request.open("POST", "uploads");
      request.responseType = "json";
      request.setRequestHeader("X-File-Name", encodeURIComponent(file.name));
      request.setRequestHeader("Content-Type", "application/octet-stream");
      request.upload.onprogress = ({ loaded, total }) =>
        showProgress(status, `Sending ${file.name}`, loaded / total);
      request.onerror = () =>
        refuse(`“${file.name}” was not sent. Is it a file, and is growthdash still running?`, true);
      request.onload = () => {
        const { id, error } = request.response || {};
        if (id) resolve(id);
        else refuse(error || `The server refused “${file.name}” (status ${request.status}).`);
      };
      showProgress(status, `Sending ${file.name}`, 0);
      request.send(file);
    });
  }

  function deliver(box, id, name, more = {}) {
    box.querySelector(".upload-status").replaceChildren();
    // The time makes a second choice of the same data set count as a change.
    window.dash_clientside.set_props(box.dataset.store, { data: { id, name, ...more, time: Date.now() } });
  }

  async function receive(box, files) {
    const status = box.querySelector(".upload-status");
    try {
      if (!files.length || (files.length > 1 && !box.dataset.several)) throw new Error("Drop one file at a time.");
      const sent = [];
      for (const file of [...files]) {
        sent.push({ id: await upload(file, status, Number(box.dataset.maxBytes)), name: file.name });
      }
      deliver(box, sent[0].id, sent[0].name, sent.length > 1 ? { files: sent } : {});
    } catch ({ message }) {
      const notice = { className: "notice error", textContent: message };
      status.replaceChildren(Object.assign(document.createElement("div"), notice));
    }
  }

  document.addEventListener("click", ({ target }) => {
    const box = target.closest(".upload-box > button")?.parentElement;
    if (!box) return;
    const picker = Object.assign(document.createElement("input"), { type: "file", multiple: !!box.dataset.several });
    picker.onchange = () => picker.files.length && receive(box, picker.files);
    picker.click();
  });

  document.addEventListener("change", ({ target }) => {
    if (!target.matches(".upload-box > select") || !target.value) return;
    deliver(target.parentElement, target.value, target.selectedOptions[0].text);
    target.value = "";
  });

  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      const boxes = document.querySelectorAll(".upload-box");
      if (!boxes.length || !event.dataTransfer.types.includes("Files")) return;
      // A file dropped beside the boxes would otherwise replace the page.
      event.preventDefault();
      const box = boxes.length === 1 ? boxes[0] : event.target.closest?.(".upload-box");
      for (const each of boxes) each.classList.toggle("dropping", each === box && type === "dragover");
      if (box && type === "drop") receive(box, event.dataTransfer.files);
    });
  }

  window.growthdash = Object.assign(window.growthdash || {}, { upload, showProgress });
})();
