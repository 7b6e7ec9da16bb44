// The gear keeps its distance from a landing size that the user moves.
(() => {
  const dash = (window.dash_clientside = window.dash_clientside || {});

  dash.fishing = {
    // `last` has the landing size before the move. If the gear is still where the last move put
    // it, `last.gap` is the distance, which the end of the gear's slider must not wear down.
    moveGear(landing, gear, keepGear, last, { low, high }) {
      const usable = (value) => value !== "" && value !== null && value >= low && value <= high;
      if (!usable(landing) || +landing === last.landing) return [dash.no_update, dash.no_update];
      if (keepGear || !usable(gear)) return [dash.no_update, { landing: +landing }];
      const gap = +gear === last.gear ? last.gap : gear - last.landing;
      const moved = Math.min(Math.max(Number((+landing + gap).toFixed(6)), low), high);
      return [moved, { landing: +landing, gear: moved, gap }];
    },
  };
})();
