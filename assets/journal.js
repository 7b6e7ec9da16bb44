// A figure as a journal wants it: of a set width, with the author's labels, in colour or grey.
(() => {
  const ui = () => window.growthdash.ui;
  const WIDTHS = { 85: "One column (85 mm)", 120: "One and a half columns (120 mm)", 175: "Two columns (175 mm)" };
  const DPI = 300;
  const MM_PER_INCH = 25.4;
  // The figures' 14-pixel type then prints at 8 points.
  const PIXELS_PER_MM = 14 / ((8 / 72) * MM_PER_INCH);
  const GREYS = [0, 110, 0, 140, 70, 160];
  const DASHES = ["solid", "dash", "dot", "dashdot", "longdash", "longdashdot"];
  const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "x", "cross"];
  const COLOUR = /^(#[0-9a-f]{3,8}|rgba?\(.*\))$/i;

  const plain = (markup) =>
    new DOMParser().parseFromString(String(markup ?? "").replaceAll("<br>", " "), "text/html").body.textContent;
  const escaped = (text) => text.replaceAll("&", "&amp;").replace(/<(?!\/?(sub|sup|i|b)>)/g, "&lt;");
  const isBand = (trace) => Boolean(trace.fill) && trace.fill !== "none";

  const paint = document.createElement("canvas").getContext("2d");
  function channels(colour) {
    paint.fillStyle = colour;
    const text = paint.fillStyle;
    const parts = text.startsWith("#") ? text.match(/\w\w/g).map((pair) => parseInt(pair, 16)) : text.match(/[\d.]+/g).map(Number);
    return { hue: parts.slice(0, 3).join(), opacity: parts[3] ?? 1, light: 0.3 * parts[0] + 0.59 * parts[1] + 0.11 * parts[2] };
  }
  const grey = (level, opacity = 1) => `rgba(${Array(3).fill(Math.round(level))},${opacity})`;

  function recolour(value, change) {
    if (typeof value === "string") return COLOUR.test(value) ? change(channels(value)) : value;
    if (Array.isArray(value)) return value.map((each) => recolour(each, change));
    if (value?.constructor !== Object || "bdata" in value) return value;
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, recolour(each, change)]));
  }

  // Each colour of a line or a mark becomes a grey with a dash and a symbol of its own.
  function inGrey({ data, layout }, drawn) {
    const hueOf = (trace) => [trace.line?.color, trace.marker?.color].filter((each) => COLOUR.test(each)).map(channels)[0]?.hue;
    const hues = [...new Set(data.filter((trace) => !isBand(trace)).map(hueOf).filter(Boolean))];
    const level = ({ hue, light, opacity }) => grey(hues.includes(hue) ? GREYS[hues.indexOf(hue) % GREYS.length] : light, opacity);
    const steps = (scale) => {
      const colours = [...new Set(scale.map(([, colour]) => colour))];
      return scale.map(([at, colour]) => [at, grey(245 - (205 * colours.indexOf(colour)) / Math.max(colours.length - 1, 1))]);
    };
    const traces = data.map((trace, n) => {
      const made = recolour(trace, level);
      const place = hues.indexOf(hueOf(trace)) % DASHES.length;
      if (drawn[n]?.colorscale) made.colorscale = steps(drawn[n].colorscale);
      if (drawn[n]?.marker?.colorscale) made.marker.colorscale = steps(drawn[n].marker.colorscale);
      if (place < 0 || isBand(trace) || !/^(scatter|$)/.test(trace.type ?? "")) return made;
      if (made.line) made.line.dash ??= DASHES[place];
      if (made.marker) made.marker.symbol ??= SYMBOLS[place];
      return made;
    });
    return { data: traces, layout: recolour(layout, level) };
  }

  function crc(bytes) {
    let sum = -1;
    for (const byte of bytes) {
      sum ^= byte;
      for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
    }
    return ~sum >>> 0;
  }

  // A PNG states its resolution in a chunk after its header, in pixels per metre.
  function withResolution(address) {
    const bytes = Uint8Array.from(atob(address.split(",")[1]), (letter) => letter.charCodeAt(0));
    const chunk = new Uint8Array(21);
    const view = new DataView(chunk.buffer);
    view.setUint32(0, 9);
    chunk.set(new TextEncoder().encode("pHYs"), 4);
    for (const at of [8, 12]) view.setUint32(at, Math.round((1000 * DPI) / MM_PER_INCH));
    chunk[16] = 1;
    view.setUint32(17, crc(chunk.subarray(4, 17)));
    return new Blob([bytes.subarray(0, 33), chunk, bytes.subarray(33)], { type: "image/png" });
  }

  function withSize(address, [width, height]) {
    const svg = new DOMParser().parseFromString(decodeURIComponent(address.slice(address.indexOf(",") + 1)), "image/svg+xml");
    for (const unseen of svg.querySelectorAll(".scrollbar")) unseen.remove();
    svg.documentElement.setAttribute("width", `${width}mm`);
    svg.documentElement.setAttribute("height", `${height}mm`);
    return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
  }

  function journal(plot, filename) {
    const { element, button, dialog, download } = ui();
    const original = structuredClone({ data: plot.data, layout: { ...plot.layout, updatemenus: [], sliders: [] } });
    const drawn = original.data.map((_, n) => plot._fullData.find((trace) => trace.index === n));
    const box = (text, ariaLabel) => element("input", { value: plain(text), defaultValue: plain(text), ariaLabel });
    const typed = (input, text) => (input.value === input.defaultValue ? text : escaped(input.value));

    const width = element("select", {}, ...Object.entries(WIDTHS).map(([value, text]) => element("option", { value }, text)));
    width.value = Object.keys(original.layout).some((key) => /^xaxis\d/.test(key)) ? 175 : 120;
    const height = element("input", { type: "number", min: 40, max: 240, value: 85 });
    const greyscale = element("input", { type: "checkbox" });
    const title = box("", "Title");
    const axes = Object.entries(original.layout)
      .filter(([key, axis]) => /^[xy]axis/.test(key) && axis.title?.text)
      .map(([key, axis]) => [key, box(axis.title.text, `Label of the axis “${plain(axis.title.text)}”`)]);
    // The bands of groups go by their `meta.key`, which has an entry of its own in the legend.
    const listed = original.data.filter((trace, n) => trace.name && !trace.meta?.key && (isBand(trace) || drawn[n]?.showlegend));
    const series = new Map(
      listed.map(({ name }) => [name, {
        shown: element("input", { type: "checkbox", checked: true, ariaLabel: `Show ${plain(name)}` }),
        label: box(name, `Name of ${plain(name)}`),
      }]),
    );

    function figure() {
      const { data, layout } = structuredClone(original);
      for (const [key, input] of axes) layout[key].title.text = typed(input, layout[key].title.text);
      if (title.value) {
        layout.title = { text: escaped(title.value), automargin: true, yref: "container", font: { size: 17 } };
      }
      const inLegend = new Set(data.filter((_, n) => drawn[n]?.showlegend).map((trace) => trace.name));
      const unticked = (name) => series.get(name)?.shown.checked === false;
      for (const trace of data) if ([trace.legendgroup, trace.meta?.key].some(unticked)) trace.visible = false;
      for (const trace of data.filter(({ name }) => series.has(name))) {
        const { shown, label } = series.get(trace.name);
        if (!shown.checked) trace.visible = false;
        if (isBand(trace) && !inLegend.has(trace.name)) {
          inLegend.add(trace.name);
          trace.showlegend = layout.showlegend = true;
        }
        trace.name = typed(label, trace.name);
      }
      return greyscale.checked ? inGrey({ data, layout }, drawn) : { data, layout };
    }

    function millimetres() {
      if (!height.value || !height.checkValidity()) throw new Error(`Give a whole height from ${height.min} to ${height.max} mm.`);
      return [Number(width.value), Number(height.value)];
    }
    function image(format, scale = 1) {
      const [width, height] = millimetres().map((length) => length * PIXELS_PER_MM);
      return window.Plotly.toImage(figure(), { format, width, height, scale });
    }

    const preview = element("img", { alt: "The figure as it will be saved" });
    let latest = 0;
    const refresh = () =>
      sheet.attempt(async () => {
        const turn = ++latest;
        const src = await image("svg");
        if (turn !== latest) return;
        preview.src = src;
        sheet.say();
      });
    const saveSvg = async () => download(withSize(await image("svg"), millimetres()), `${filename}.svg`);
    const savePng = async () => download(withResolution(await image("png", DPI / MM_PER_INCH / PIXELS_PER_MM)), `${filename}.png`);
    const rows = [...series.values()].map(({ shown, label }) => element("div", {}, shown, label));
    const choices = element(
      "div",
      { oninput: refresh },
      element("label", {}, "Width", width),
      element("label", {}, "Height (mm)", height),
      element("label", {}, greyscale, " Greyscale"),
      element("label", {}, "Title", title),
      axes.length ? element("fieldset", {}, element("legend", {}, "Axis labels"), ...axes.map(([, input]) => input)) : "",
      rows.length ? element("fieldset", {}, element("legend", {}, "Lines and bands"), ...rows) : "",
    );
    const saves = [button("Save SVG", () => sheet.attempt(saveSvg), "primary"), " ", button(`Save PNG, ${DPI} dpi`, () => sheet.attempt(savePng), "primary")];
    const sheet = dialog("Figure for a journal", choices, element("div", {}, preview, element("p", {}, ...saves)));
    sheet.box.classList.add("journal");
    refresh();
  }

  window.growthdash = Object.assign(window.growthdash || {}, { journal });
})();
