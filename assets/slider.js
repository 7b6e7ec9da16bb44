// The component of growthdash/pages/_slider.py. A move goes straight to `throttle.js`. Dash, which
// takes several milliseconds over any change, is told once the slider rests.
(() => {
  const REST_MS = 250;
  const TYPING_MS = 300;
  const { createElement: create, Fragment, useLayoutEffect, useRef, useState } = React;

  const place = (value, { low, high, log }) => (log ? Math.log10 : Number)(Math.min(Math.max(value, low), high));

  function valueAt(position, { low, high, log, whole }) {
    const value = log ? Number((10 ** position).toPrecision(3)) : position;
    return Math.min(Math.max(whole ? Math.round(value) : value, low), high);
  }

  function Slider({ id, value, symbol, label, meaning, scale, leads, setProps }) {
    const { NumberInput: Box, Slider: Track } = window.dash_mantine_components;
    const { number: group, key } = JSON.parse(id);
    const { throttle } = window.growthdash;
    const [shown, show] = useState(() => ({ value, position: place(value, scale) }));
    // What Dash has not been told yet.
    const untold = useRef(null);
    // During a drag the box reports its values late, and they must not pass for typing.
    const dragged = useRef(false);
    const typing = () => (dragged.current = false);

    function forget() {
      clearTimeout(untold.current?.timer);
      untold.current = null;
      throttle.rest(group, key);
    }

    function tell() {
      const news = untold.current;
      forget();
      if (news) setProps({ value: news.value });
    }

    function tellAfter(ms, changed) {
      clearTimeout(untold.current?.timer);
      untold.current = { value: changed, timer: setTimeout(tell, ms) };
    }

    useLayoutEffect(() => {
      const fits = typeof value === "number" && value >= scale.low && value <= scale.high;
      show((before) => {
        const stays = !fits || valueAt(before.position, scale) === value || place(value, scale) === before.position;
        return stays && before.value === value ? before : { value, position: stays ? before.position : place(value, scale) };
      });
      return forget;
    }, [value]);

    // Both parts also report the values that they are given.
    function drag({ value: position }) {
      if (position === shown.position) return;
      dragged.current = true;
      const moved = valueAt(position, scale);
      show({ value: moved, position });
      if (leads) return setProps({ value: moved });
      tellAfter(REST_MS, moved);
      throttle.move(group, key, moved);
    }

    function type(change) {
      if (dragged.current || !("value" in change) || change.value === shown.value) return;
      show((before) => ({ ...before, value: change.value }));
      throttle.rest(group, key);
      tellAfter(TYPING_MS, change.value);
    }

    const name = create(Fragment, null, create("b", null, symbol), " ", label);
    const box = { id, label: name, value: shown.value, hideControls: true, allowedDecimalSeparators: [".", ","], size: "xs" };
    const ends = { min: place(scale.low, scale), max: place(scale.high, scale), step: scale.step };
    const track = { ...ends, value: shown.position, label: null, thumbLabel: label, updatemode: "drag" };
    return create(
      Fragment,
      null,
      create(Box, { ...box, setProps: type, onInput: typing, onKeyDown: typing, onBlur: tell }),
      create(Track, { ...track, setProps: drag, onBlur: tell }),
      create("small", null, meaning),
    );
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

  window.growthdash_components = { ...window.growthdash_components, Slider };
})();
