// The browser's half of growthdash/pages/controls.py: one request at a time, and the latest wins.
(() => {
  const dash = (window.dash_clientside = window.dash_clientside || {});
  const LOST_AFTER_MS = 5000; // a failed request never reports back
  // For each group, the `controls` as Dash knows them and the sliders that are `moving` ahead of it.
  const groups = {};
  const groupOf = (name) => (groups[name] ??= { moving: {} });

  async function send(name) {
    const group = groups[name];
    if (group.timer || !group.controls) return;
    const wanted = { ...group.controls, ...group.moving };
    const text = JSON.stringify(wanted);
    if (text === group.sent) return;
    group.sent = text;
    group.timer = setTimeout(() => release(name), LOST_AFTER_MS);
    const request = `${name}-request`;
    if (Object.keys(group.moving).length) await window.growthdash.preview(request, wanted);
    dash.set_props(request, { data: wanted });
  }

  function release(name) {
    clearTimeout(groups[name].timer);
    groups[name].timer = null;
    send(name);
  }

  // The server has dropped the last values in the store `request`.
  function again(request) {
    const name = request.replace(/-request$/, "");
    groups[name].sent = null;
    release(name);
  }

  function move(name, key, value) {
    groupOf(name).moving[key] = value;
    send(name);
  }

  function rest(name, key) {
    const { controls, moving } = groupOf(name);
    if (controls && key in moving) controls[key] = moving[key];
    delete moving[key];
  }

  dash.sliders = {
    throttle() {
      const { inputs_list: inputs, triggered } = dash.callback_context;
      const [done, numbers, ...options] = inputs;
      const name = done.id.replace(/-done$/, "");
      groupOf(name).controls = Object.fromEntries([
        // While it is being typed, a number such as "0.50" arrives as text.
        ...numbers.map(({ id, value }) => [id.key, value === "" || isNaN(value) ? null : +value]),
        ...options.map(({ id, value }) => [id, value ?? null]),
      ]);
      if (triggered.some((input) => input.prop_id === `${done.id}.data`)) release(name);
      else send(name);
      return dash.no_update;
    },
  };

  window.growthdash = Object.assign(window.growthdash || {}, { throttle: { again, move, rest } });
})();
