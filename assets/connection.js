// Every callback of every page passes through here, so that none is lost without a word.
// One that does not reach the server is held and sent again. `freshness.js` shows how things stand.
(() => {
  const RETRY_MS = 1000;
  const SILENCE_MS = 4000;
  // A call that brings the server down must not do so for ever.
  const MOST_ATTEMPTS = 4;
  // See growthdash/pages/_overload.py.
  const BUSY = 429;
  const FROM_A_PROXY = [502, 503, 504];

  const send = window.fetch.bind(window);
  const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
  const shell = () => window.growthdash;

  // The latest call of each callback, until it has brought its result. Its `state` is "sent",
  // "held", "busy", "failed" or "unavailable", or else "working" or "stopped" while it has a `job`.
  const calls = new Map();
  let away = false;
  let probing = null;

  // Settles when the server is there. A small file is asked for, because /healthz also fails
  // while the server warms up or Redis is away, and the pages work then.
  function reachServer() {
    async function probe() {
      for (;;) {
        const options = { method: "HEAD", cache: "no-store", signal: AbortSignal.timeout(SILENCE_MS) };
        const answer = await send(document.querySelector("link[rel=icon]").href, options).catch(() => null);
        away = !answer || FROM_A_PROXY.includes(answer.status);
        shell().showFreshness();
        if (!away) return;
        await pause(RETRY_MS);
      }
    }
    return (probing ??= probe().finally(() => (probing = null)));
  }

  // The whole answer with its `data`, or null. A server that stops in mid-answer has not answered.
  async function attempt(url, options, key) {
    const watch = setInterval(reachServer, SILENCE_MS);
    const held = shell().held(key);
    try {
      const answer = await send(url, { ...options, headers: { ...options.headers, ...held.header } });
      if (FROM_A_PROXY.includes(answer.status)) return null;
      if (answer.status !== 200) return await answer.clone().arrayBuffer().then(() => answer);
      const data = await answer.json();
      held.complete(data);
      return Object.assign(answer, { data, json: async () => data });
    } catch {
      return null;
    } finally {
      clearInterval(watch);
    }
  }

  // For each store of controls, the last call that it set off, and perhaps the next one `ahead`.
  const moves = new Map();

  // Makes the call that Dash will make when the store `request` holds `value`.
  function askAhead(request, value) {
    const last = moves.get(request);
    if (!last) return null;
    const sent = JSON.parse(last.options.body);
    const body = JSON.stringify({ ...sent, inputs: [{ ...sent.inputs[0], value }] });
    last.ahead = { body, answer: attempt(last.url, { ...last.options, body }, last.key) };
    return last.ahead.answer;
  }

  function firstAttempt(url, options, key, request) {
    const ahead = moves.get(request)?.ahead;
    if (request) moves.set(request, { url, options, key });
    return ahead?.body === options.body ? ahead.answer : attempt(url, options, key);
  }

  // Dash spends as long on an output that has not changed, and calls whatever depends on it.
  function dropUnchanged({ response = {} }) {
    for (const [id, props] of Object.entries(response)) {
      if (id.endsWith("-done") || props.figure || props.data?.figure) continue;
      const present = window.dash_component_api.getLayout(id)?.props ?? {};
      const same = ([name, value]) => JSON.stringify(value) === JSON.stringify(present[name] ?? null);
      if (Object.entries(props).every(same)) delete response[id];
    }
  }

  // Has Dash make the call anew, by setting an input to the value that it has. Holding the call
  // instead would hold up every control that depends on its outputs.
  function repeat(call) {
    const inputs = call.inputs.flat();
    const changed = ({ id, property }) => call.changedPropIds.includes(`${id}.${property}`);
    const { id, property, value } = inputs.find(changed) ?? inputs[0];
    if (call.isLatest()) window.dash_clientside.set_props(id, { [property]: value ?? null });
  }

  async function callback(url, options) {
    const { output, outputs, inputs, changedPropIds } = JSON.parse(options.body);
    const key = output + JSON.stringify(outputs);
    const earlier = calls.get(key);
    const call = { inputs, changedPropIds, outputs: [outputs ?? []].flat(2), since: performance.now() };
    call.isLatest = () => calls.get(key) === call;
    call.repeat = () => repeat(call);
    call.enter = (state) => {
      call.state = state;
      shell().showFreshness();
    };
    // What went wrong stays on show until it has gone right.
    call.faulty = earlier?.faulty;
    call.job = earlier?.job;
    call.turnedAway = earlier?.turnedAway;
    calls.set(key, call);
    call.enter("sent");

    const request = inputs.length === 1 && /-request$/.test(inputs[0].id) ? inputs[0].id : null;
    let answer = await firstAttempt(url, options, key, request);
    for (let attempts = 1; !answer && attempts < MOST_ATTEMPTS; attempts++) {
      call.enter("held");
      await reachServer();
      await pause((attempts - 1) * RETRY_MS);
      if (!call.isLatest()) return new Response(null, { status: 204 });
      answer = await attempt(url, options, key);
    }
    call.turnedAway = request && answer?.status === BUSY;
    if (call.turnedAway) {
      call.enter("busy");
      // At random, so that a hall does not come back all at once.
      setTimeout(() => call.isLatest() && shell().throttle.again(request), (0.5 + Math.random()) * RETRY_MS);
      return new Response(null, { status: 204 });
    }
    if (request && answer?.data) dropUnchanged(answer.data);
    call.job = answer?.headers.get("Growthdash-Job");
    if (call.isLatest()) conclude(key, call, answer);
    if (call.job) shell().heavyWork.follow(call);
    return answer ?? Promise.reject(new Error("The server did not answer."));
  }

  // The header is set in growthdash/dashboard.py.
  function conclude(key, call, answer) {
    const fault = answer?.ok ? answer.headers.get("Growthdash-Fault") : "failed";
    if (fault) {
      call.faulty = true;
      if (fault === "unavailable") setTimeout(repeat, 3 * RETRY_MS, call);
      return call.enter(fault);
    }
    if (!call.job) calls.delete(key);
    const mended = call.faulty;
    call.faulty = false;
    if (mended && ![...calls.values()].some((other) => other.faulty)) {
      window.dash_clientside.set_props("fault", { children: null });
    }
    shell().showFreshness();
  }

  window.fetch = (url, options) =>
    (/_dash-update-component(\?|$)/.test(url) ? callback : send)(url, options);

  const connection = {
    calls: () => [...calls.values()],
    isAway: () => away,
    reachServer,
    askAhead,
    isWorking: () => [...calls.values()].some((call) => call.state === "working"),
  };
  window.growthdash = Object.assign(window.growthdash || {}, { connection });
})();
