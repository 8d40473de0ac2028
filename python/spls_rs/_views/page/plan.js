// Draws the floor plans, with what is pinned, what moves, and the heaviest flows.

function svg(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

// In pixels from a panel's top left: left, top, width and height.
function pixelsOf([left, bottom, width, height], fit) {
  const { height: up, cell_height: unit } = data.plan;
  const box = fit.isTurned
    ? [bottom / unit, left, height / unit, width]
    : [left, (up - bottom - height) / unit, width, height / unit];
  return box.map((value, side) => value * (side % 2 ? fit.cellHeight : fit.cell));
}

function room(place, facility, box, fit, { moved, unlawful }) {
  const isEmpty = facility === undefined;
  const name = isEmpty ? "empty" : facilityName(facility);
  const font = isEmpty ? Math.max(...fit.fonts) && 10 : fit.fonts[facility];
  const text = font ? name : isEmpty || fit.cell < ROOM.least ? "" : String(facility + 1);
  const marks = { empty: isEmpty, pinned: pins.has(facility), moved: moved.has(facility), unlawful: unlawful.has(facility) };
  const kinds = Object.keys(marks).filter((kind) => marks[kind]);
  const remarks = { pinned: ", pinned", moved: ", moves", unlawful: ", breaks a rule" };
  const title = `${locationName(place)}: ${name}${kinds.map((kind) => remarks[kind] ?? "").join("")}`;
  const node = element("button", { type: "button", className: ["room", ...kinds].join(" "), title, ariaLabel: title });
  if (fit.isNamed[place]) node.append(element("small", { style: `font-size:${LOCATION_FONT}px` }, locationName(place)));
  node.append(element("span", { style: font ? `font-size:${font}px` : `font-size:${fit.cell < 30 ? 9 : 12}px;font-weight:600` }, text));
  const [left, top, width, height] = pixelsOf(box, fit).map((value) => `${value}px`);
  Object.assign(node.style, { left, top, width, height });
  node.dataset.place = place;
  return node;
}

function floorsOf({ places }, fit, marks) {
  const occupants = new Map(places.map((place, facility) => [place, facility]));
  const [, , width, height] = pixelsOf([0, 0, data.plan.width, data.plan.height], fit);
  const floors = data.plan.floors.map(({ title, locations, boxes }) => {
    const rooms = locations.map((place, index) => room(place, occupants.get(place), boxes[index], fit, marks));
    const panel = element("div", { className: "rooms", style: `height:${height}px` }, ...rooms);
    return element("div", { className: "floor" }, ...(title ? [element("h3", { title }, title)] : []), panel);
  });
  return element("div", { className: "floors", style: `grid-template-columns:repeat(${fit.perRow},${width}px)` }, ...floors);
}

// Each objective whose flows are drawn, with its lines and its turn among the styles.
function shownFlows() {
  const wanted = byId("lines").value;
  const lines = wanted === "all" ? data.flows.overview : wanted in data.flows.lines ? { [wanted]: data.flows.lines[wanted] } : {};
  const turn = (k) => Object.keys(data.flows.lines).indexOf(k) % data.flows.styles.length;
  return Object.entries(lines).map(([k, own]) => ({ k, lines: own, turn: turn(k) }));
}

function stroke(turn, width, d) {
  const [colour, dashes] = data.flows.styles[turn];
  const dasharray = dashes.map((length) => length * Math.max(width, 2)).join(" ") || "none";
  return svg("path", { d, fill: "none", stroke: colour, opacity: 0.6, "stroke-width": width, "stroke-dasharray": dasharray });
}

// Once the floors are on the page, since a line may lead from one to another.
function drawFlows(floors, { places }, fit) {
  const origin = floors.getBoundingClientRect();
  const centre = (facility) => {
    const box = floors.querySelector(`[data-place="${places[facility]}"]`).getBoundingClientRect();
    return [box.x + box.width / 2 - origin.x, box.y + box.height / 2 - origin.y];
  };
  const paths = shownFlows().flatMap(({ lines, turn }) =>
    lines.map(([a, b, share]) => {
      const [[x1, y1], [x2, y2]] = [a, b].map(centre);
      // Curved, so that lines along a corridor, and those of two objectives, do not coincide.
      const bend = (-1) ** turn * Math.min(0.2 + 0.15 * (turn >> 1), fit.cellHeight / Math.hypot(x2 - x1, y2 - y1));
      const via = [(x1 + x2) / 2 + bend * (y2 - y1), (y1 + y2) / 2 - bend * (x2 - x1)];
      return stroke(turn, 1 + share * Math.min(6, fit.cell / 12), `M${x1},${y1}Q${via} ${x2},${y2}`);
    }),
  );
  floors.append(svg("svg", { "aria-hidden": true }, ...paths));
}

function legendOfFlows() {
  const sample = (turn) => svg("svg", { viewBox: "0 0 30 8" }, stroke(turn, 3, "M0,4H30"));
  return shownFlows().map(({ k, turn }) => element("span", {}, sample(turn), `Heaviest flows: ${objectives[k].name}`));
}

function drawKey(numbers, moved) {
  const entry = (f) => element("li", { className: moved.has(f) ? "moved" : "" }, element("b", {}, `${f + 1} `), facilityName(f));
  fill(byId("key"), [...numbers].map(entry));
}

function drawLegend(moved, fit) {
  const swatch = (kind, text) => element("span", {}, element("span", { className: `swatch ${kind}` }), text);
  const remarks = [
    !data.plan.is_to_scale && "Not to scale",
    fit.isTurned && "Turned to fit",
    fit.cell < ROOM.least && "Point at a room for its name",
  ];
  fill(byId("legend"), [
    ...(today ? [swatch("moved", "Moves"), swatch("", "Stays")] : []),
    ...(pins.size ? [swatch("pinned", "Pinned")] : []),
    ...(byId("plan").querySelector(".unlawful") ? [swatch("unlawful", "Breaks a rule")] : []),
    ...legendOfFlows(),
    ...remarks.filter(Boolean).map((text) => element("span", {}, text)),
  ]);
  drawKey(numbered(fit), moved);
}

// The facilities that the plan shows by a number other than their name.
function numbered(fit) {
  return new Set(range(data.size).filter((f) => data.facilities && !fit.fonts[f] && fit.cell >= ROOM.least));
}

// `sides` has a `side`, a `title`, a `layout` and what that `breaks` for each plan. Returns `numbered`.
function drawPlans(sides, moved) {
  const fit = fitPlans(byId("plan").clientWidth, sides.length);
  const figures = sides.map(({ side, title, layout, breaks }) => {
    const floors = floorsOf(layout, fit, { moved, unlawful: new Set(breaks.flatMap((fault) => fault.facilities)) });
    const node = element("figure", { id: `plan-${side}` }, element("figcaption", {}, title), floors);
    node.dataset.side = side;
    return node;
  });
  fill(byId("plan"), figures);
  figures.forEach((node, index) => drawFlows(node.lastChild, sides[index].layout, fit));
  drawLegend(moved, fit);
  return numbered(fit);
}
