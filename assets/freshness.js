// Whether the result on screen belongs to the controls beside it. If not, it fades and a strip
// says why. It does not while a callback is unanswered (`connection.js`), or while the results hold
// an element of the class `outdates` (`widgets.refusal`).
(() => {
  // A quicker answer would only make the page flicker.
  const PATIENCE_MS = 600;
  const TICK_MS = 100;
  const REFUSAL = ".results .outdates:not([hidden])";
  const AWAY = "The server does not answer. Is growthdash still running?";
  const BUSY = "The server is busy, so the result is out of date. This page tries again by itself.";
  const CATCH_UP = "This page catches up by itself when the server is back.";

  const shell = () => window.growthdash; // shell.js loads after this file
  const isPoll = ({ changedPropIds: causes }) =>
    causes.length > 0 && causes.every((cause) => cause.endsWith("-job-poll.n_intervals"));
  const isDownload = ({ outputs }) =>
    outputs.length > 0 && outputs.every(({ id }) => String(id).endsWith("-download"));
  // A poll or a download that is under way leaves the result as true as it was.
  const behind = () => shell().connection.calls().filter((call) => !isPoll(call) && !isDownload(call));

  // Why the result cannot be taken for that of the controls, or "" if it can.
  function outdated() {
    const late = behind();
    if (late.length && shell().connection.isAway()) return "The server does not answer.";
    if (late.some((call) => call.turnedAway)) return "The server is busy.";
    if (late.some((call) => call.faulty)) return "The server could not finish the new one.";
    if (late.some((call) => call.state === "stopped")) return "The work on the new one was stopped.";
    if (late.length) return "The new one is not ready yet.";
    return document.querySelector(REFUSAL) ? "The page could not use the present settings." : "";
  }

  let [strip, timer, faded] = [null, null, false];

  // What explains the fading, or can end it, stays clear.
  function fade() {
    const stale = faded || document.querySelector(REFUSAL);
    const explains = (part) =>
      part.matches(".outdates") || part.querySelector('.outdates, :scope > .notice.error, select, [id$="-answer"]');
    for (const results of document.getElementsByClassName("results")) {
      for (const part of results.children) part.toggleAttribute("data-faded", Boolean(stale && !explains(part)));
    }
  }
  window.growthdash.onChange(fade);

  function message() {
    const calls = shell().connection.calls();
    if (shell().connection.isAway()) {
      return `${faded ? "The result is out of date. " : ""}${AWAY} ${CATCH_UP}`;
    }
    if (calls.some((call) => call.state === "failed" && !isDownload(call))) {
      return "The result is out of date, because the server could not finish it. Reload the page to try again.";
    }
    if (!faded) return "";
    if (calls.some((call) => call.turnedAway)) return BUSY;
    return calls.some((call) => call.faulty) ? `The result is out of date. ${CATCH_UP}` : "Updating the result…";
  }

  // A job that cannot be followed must not go on saying that it runs.
  function interruptJobs() {
    for (const call of shell().connection.calls()) {
      if (call.interrupted || !(call.faulty || shell().connection.isAway())) continue;
      call.interrupted = true;
      const status = call.outputs.find(({ id }) => String(id).endsWith("-job-status"));
      if (status) window.dash_clientside.set_props(status.id, { children: "No word from the server" });
    }
  }

  function show() {
    timer = null;
    const late = behind();
    const overdue = (call) => call.state !== "sent" || performance.now() - call.since > PATIENCE_MS;
    faded = late.some((call) => faded || overdue(call));
    document.documentElement.classList.toggle("outdated", faded);
    fade();
    interruptJobs();
    strip ??= document.body.appendChild(shell().ui.element("div", { id: "freshness", ariaLive: "polite" }));
    const { calls, isAway } = shell().connection;
    const heavy = !isAway() && calls().find((call) => call.job && call.state !== "held");
    if (heavy) {
      const parts = shell().heavyWork.panel(heavy);
      if (strip.firstChild !== parts[0]) strip.replaceChildren(...parts);
    } else if (strip.textContent !== message()) strip.textContent = message();
    if (late.some((call) => call.state === "sent")) showFreshness();
  }

  // Not at once: an answer often sets off the next call, and the result is then still behind.
  function showFreshness() {
    timer ??= setTimeout(show, TICK_MS);
  }

  window.growthdash = Object.assign(window.growthdash || {}, { showFreshness, outdated });
})();
