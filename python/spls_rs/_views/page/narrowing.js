// The controls for limits and weights.

const SLIDER_STEPS = 200;

// The slider's right end is no limit, and its left the best value on the front.
function limitAt(k, position) {
  const { best, worst } = extents[k];
  if (position === SLIDER_STEPS) return "";
  if (data.isInteger) return String(best + ((worst - best) * BigInt(position)) / BigInt(SLIDER_STEPS));
  const value = best + ((worst - best) * position) / SLIDER_STEPS;
  return position && objectives[k].decimals !== null ? value.toFixed(objectives[k].decimals) : inFull(value);
}

function controlsOf({ title, is_maximised }, k, update) {
  const { best, worst } = extents[k];
  const bound = is_maximised ? "at least" : "at most";
  const number = (name, value, more) => element("input", { type: "number", step: "any", id: `${name}-${k}`, className: name, value, ...more });
  const limit = number("limit", data.limits[k], { placeholder: bound, ariaLabel: `${title}: ${bound}` });
  const weight = number("weight", data.weights[k], { min: 0, ariaLabel: `${title}: weight` });
  const slider = element("input", { type: "range", id: `slider-${k}`, max: SLIDER_STEPS, ariaLabel: `${title}: limit` });
  const follow = () => {
    slider.value = SLIDER_STEPS * (limit.value && best !== worst ? (limit.value - Number(best)) / Number(worst - best) : 1);
  };
  follow();
  limit.addEventListener("input", follow);
  slider.addEventListener("input", () => (limit.value = limitAt(k, slider.valueAsNumber)));
  [limit, weight, slider].forEach((input) => input.addEventListener("input", update));
  const name = element("td", {}, title, element("small", {}, `${figure(k, best)} to ${figure(k, worst)}`));
  return element("tr", {}, name, ...[slider, limit, weight].map((input) => element("td", {}, input)));
}

// Returns the `rows` within the limits, and the `row` that `spls pick` takes, unless there is none.
function narrow() {
  const [limitInputs, weightInputs] = ["limit", "weight"].map((name) => objectives.map((_, k) => byId(`${name}-${k}`)));
  const limits = limitInputs.map(({ value }) => (value ? exact(value) : null));
  const weights = weightInputs.some(({ value }) => value) ? weightInputs.map(({ value }) => Number(value)) : null;
  const rows = within(limits);
  const flags = limitInputs.map(({ value }, k) => value && ` --limit ${objectives[k].key}=${value}`).join("") + (weights ? ` --weights ${weights}` : "");
  const fault =
    ([...limitInputs, ...weightInputs].some((input) => input.validity.badInput) && "Limits and weights must be plain numbers.") ||
    (weights && !(Math.min(...weights) >= 0 && Math.max(...weights) > 0) && "Weights cannot be negative, and one must be above zero.") ||
    (!rows.length && "No layout meets the limits.");
  const wishes = objectives.flatMap(({ name, is_maximised }, k) =>
    limits[k] === null ? [] : [`${name} at ${is_maximised ? "least" : "most"} ${limits[k].toLocaleString("en-US", { maximumSignificantDigits: 21 })}`],
  );
  const said = [
    wishes.length && `${grouped(rows.length)} of the ${grouped(count)} layouts ${rows.length === 1 ? "has" : "have"} ${listed(wishes)}.`,
    weights && `The weights are ${weights.join(" : ")}.`,
  ];
  byId("narrowed").textContent = fault || said.filter(Boolean).join(" ");
  byId("narrowed").className = fault ? "worse" : "";
  const row = fault ? null : pick(rows, weights, limits);
  byId("command").textContent = flags && !fault ? `spls pick RESULT${flags}` : "";
  if (flags && !fault) byId("narrowed").append(` That chooses layout ${row + 1}.`);
  return { rows, row };
}

function addNarrowing(update) {
  const panel = byId("narrowing");
  fill(panel.querySelector("tbody"), objectives.map((objective, k) => controlsOf(objective, k, update)));
  panel.open = objectives.length > 2 || [...data.limits, ...data.weights].some(Boolean);
  byId("clear").onclick = () => {
    panel.querySelectorAll("input").forEach((input) => (input.value = input.type === "range" ? SLIDER_STEPS : ""));
    update();
  };
}
