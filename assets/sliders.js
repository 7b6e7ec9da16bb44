// The browser's half of growthdash/pages/controls.py.
(() => {
  const dash = (window.dash_clientside = window.dash_clientside || {});
  const LOST_AFTER_MS = 5000; // a failed request never reports back
  const groups = {};

  function send(name) {
    const group = groups[name];
    const text = JSON.stringify(group.wanted);
    if (group.timer || text === group.sent) return;
    group.sent = text;
    group.timer = setTimeout(() => release(name), LOST_AFTER_MS);
    dash.set_props(`${name}-request`, { data: group.wanted });
  }

  function release(name) {
    clearTimeout(groups[name].timer);
    groups[name].timer = null;
    send(name);
  }

  // A number box drops the characters it does not know: a pasted 0,03 or 1e-3 would become 3 or 13.
  document.addEventListener("beforeinput", (event) => {
    if (!event.target.matches?.(".mantine-NumberInput-input") || !(event.data?.length > 1)) return;
    if (/^-?[\d.]*$/.test(event.data)) return;
    event.preventDefault();
    const number = Number(event.data.replace(",", ".").replace("−", "-"));
    const digits = { useGrouping: false, maximumSignificantDigits: 15 };
    if (Number.isFinite(number)) {
      document.execCommand("insertText", false, number.toLocaleString("en", digits));
    }
  });

  dash.sliders = {
    synchronise(position, value, scale) {
      if ("slider" in dash.callback_context.triggered_id) {
        let moved = scale.log ? Number((10 ** position).toPrecision(3)) : position;
        if (scale.whole) moved = Math.round(moved);
        return [dash.no_update, Math.min(Math.max(moved, scale.low), scale.high)];
      }
      if (typeof value !== "number" || value < scale.low || value > scale.high) {
        return [dash.no_update, dash.no_update];
      }
      return [scale.log ? Math.log10(value) : value, dash.no_update];
    },

    throttle() {
      const { inputs_list: inputs, triggered } = dash.callback_context;
      const [done, numbers, ...options] = inputs;
      const name = done.id.replace(/-done$/, "");
      const group = (groups[name] = groups[name] || {});
      group.wanted = Object.fromEntries([
        // While it is being typed, a number such as "0.50" arrives as text.
        ...numbers.map(({ id, value }) => [id.key, value === "" || isNaN(value) ? null : +value]),
        ...options.map(({ id, value }) => [id, value ?? null]),
      ]);
      if (triggered.some((input) => input.prop_id === `${done.id}.data`)) release(name);
      else send(name);
      return dash.no_update;
    },
  };
})();
