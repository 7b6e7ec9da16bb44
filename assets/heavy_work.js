// The browser's half of growthdash/pages/_heavy.py: follows the job that has taken over a callback.
(() => {
  const POLL_MS = 300;
  const TIDY_MS = 2000;
  // The jobs that this tab has asked for. A reloaded page finds its job still running.
  const MEMORY = "growthdash-jobs";

  const shell = () => window.growthdash; // shell.js loads after this file
  const address = (job) => `${shell().pages.root()}jobs/${job}`;
  const recall = () => JSON.parse(sessionStorage.getItem(MEMORY) || "[]");
  const store = (jobs) => sessionStorage.setItem(MEMORY, JSON.stringify([...new Set(jobs)]));
  const cancel = (job) => fetch(`${address(job)}/cancel`, { method: "POST" }).catch(() => {});

  function cancelUnwanted() {
    const wanted = shell().connection.calls().map((call) => call.job);
    for (const job of recall()) if (!wanted.includes(job)) cancel(job);
    store(recall().filter((job) => wanted.includes(job)));
  }

  // A call that is under way may yet ask for one of the jobs.
  setInterval(() => {
    const atRest = () => shell().connection.calls().every((call) => call.state !== "sent");
    if (recall().length && document.querySelector("#navigation a") && atRest()) cancelUnwanted();
  }, TIDY_MS);

  async function status(job) {
    const answer = await fetch(address(job), { signal: AbortSignal.timeout(10_000) });
    return answer.json();
  }

  // Whatever else becomes of the job, calling back again is right: it shows the result, starts
  // the job anew, or meets the server's absence.
  async function follow(call) {
    store([...recall(), call.job]);
    if (!call.isLatest()) return;
    cancelUnwanted();
    call.enter("working");
    while (call.isLatest()) {
      await new Promise((wake) => setTimeout(wake, POLL_MS));
      const { phase, message, progress } = await status(call.job).catch(() => ({}));
      if (call.state !== "working") return;
      Object.assign(call, { message, progress });
      if (phase === "running") call.enter("working");
      else return message ? call.enter("stopped") : call.repeat();
    }
  }

  // Several callbacks can wait for one job, and any that went on would start it again.
  const sharing = ({ job }) => shell().connection.calls().filter((call) => call.job === job);
  const resume = (call) => sharing(call).forEach((each) => each.repeat());

  function stop(call) {
    for (const each of sharing(call)) {
      each.message = "Cancelled.";
      each.enter("stopped");
    }
    cancel(call.job);
  }

  function words({ state, message, progress }) {
    if (state === "stopped") return `${message} There is no result for these settings yet.`;
    if (message) return message;
    if (progress === null) return "Waiting for other work on the server to finish…";
    return `${progress?.[0] || "Computing"}…`;
  }

  // The same elements throughout, so that the button keeps the focus and a press is not lost.
  let parts;
  function panel(call) {
    const { element, button } = shell().ui;
    parts ??= [element("span"), element("progress", { title: "Progress" }), button("")];
    const [text, bar, action] = parts;
    const stopped = call.state === "stopped";
    for (const [node, wanted] of [[text, words(call)], [action, stopped ? "Resume" : "Cancel"]]) {
      if (node.textContent !== wanted) node.textContent = wanted;
    }
    bar.hidden = stopped;
    if (call.progress?.[1]) bar.value = call.progress[1];
    else bar.removeAttribute("value");
    action.onclick = () => (stopped ? resume(call) : stop(call));
    return parts;
  }

  window.growthdash = Object.assign(window.growthdash || {}, { heavyWork: { follow, panel } });
})();
