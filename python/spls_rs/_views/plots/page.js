// Shows the front, and the layout of whichever point is chosen. Names enter the page only as
// text nodes, or escaped for Plotly.
"use strict";

// SVG works in every browser, unlike WebGL, but slows down past a few thousand points.
const MOST_POINTS = 3000;
const ROOM_PIXELS = { least: 84, most: 150 };

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const values = data.costs.map((column) => column.map(Number));
const count = values[0].length;
const packed = atob(data.permutations);
const chart = byId("front");
let chosen = data.chosen;

const label = (names, index) => (names ? names[index] : String(index + 1));
const literal = (text) => text.replace(/[&<>]/g, (c) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[c]);
const axes = () => [byId("across").selectedIndex, byId("up").selectedIndex];

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

function permutation(row) {
  return Array.from({ length: data.size }, (_, facility) => {
    const start = (row * data.size + facility) * data.bytesPerLocation;
    let location = 0;
    for (let byte = data.bytesPerLocation - 1; byte >= 0; byte--) {
      location = location * 256 + packed.charCodeAt(start + byte);
    }
    return location;
  });
}

function fillTable(id, rows) {
  const cells = (row) => row.map((text) => element("td", text));
  byId(id).tBodies[0].replaceChildren(...rows.map((row) => element("tr", ...cells(row))));
}

function drawPlan(places) {
  const { corners, locations, size, aspect } = data.plan;
  const occupants = new Map(places.map((place, facility) => [place, label(data.facilities, facility)]));
  const percent = (share) => `${100 * share}%`;
  const rooms = locations.map((members, index) => {
    const site = members.map((place) => label(data.locations, place)).join(" / ");
    const unit = members.map((place) => occupants.get(place) ?? "empty").join(" / ");
    const room = element("div", element("small", site), element("span", unit));
    room.className = members.some((place) => occupants.has(place)) ? "room" : "room empty";
    room.title = `${site}: ${unit}`;
    const [left, bottom, width, height] = [...corners[index], ...size].map(percent);
    Object.assign(room.style, { left, bottom, width, height });
    return room;
  });
  byId("plan").replaceChildren(...rooms);
  Object.assign(byId("plan").style, {
    aspectRatio: aspect,
    minWidth: `${Math.min(ROOM_PIXELS.least / size[0], 4000)}px`,
    maxWidth: `${ROOM_PIXELS.most / size[0]}px`,
  });
}

function points(rows) {
  const [x, y] = axes().map((k) => rows.map((row) => values[k][row]));
  const costs = (row) => data.objectives.map((name, k) => `${literal(name)}: ${data.costs[k][row]}`);
  const text = rows.map((row) => [`Layout ${row + 1}`, ...costs(row)].join("<br>"));
  return { x, y, text, customdata: rows };
}

function replacePoints(trace, rows) {
  const update = Object.entries(points(rows)).map(([key, value]) => [key, [value]]);
  Plotly.restyle(chart, Object.fromEntries(update), trace);
}

// The rows within `ranges`, or one for each cell of the finest grid that leaves few enough.
function rowsToDraw(ranges) {
  const all = [...Array(count).keys()];
  if (count <= MOST_POINTS) return all;
  const [x, y] = axes().map((k, axis) => {
    const [low, high] = ranges?.[axis] ?? [Math.min, Math.max].map((end) => values[k].reduce((a, b) => end(a, b)));
    return values[k].map((value) => (value - low) / (high - low || 1));
  });
  const inView = all.filter((row) => Math.min(x[row], y[row]) >= 0 && Math.max(x[row], y[row]) <= 1);
  // Scrambled, because the sorted rows would put each cell's point at its edge, in stripes.
  const scrambled = (row) => Math.imul(row, 0x9e3779b1);
  let rows = inView.length > MOST_POINTS ? inView.sort((a, b) => scrambled(a) - scrambled(b)) : inView;
  for (let cells = 1024; rows.length > MOST_POINTS; cells = Math.floor(cells * 0.7)) {
    const cell = (row) => Math.floor(x[row] * cells) * (cells + 1) + Math.floor(y[row] * cells);
    rows = [...new Map(rows.map((row) => [cell(row), row])).values()];
  }
  const thinned = rows.length < inView.length;
  byId("hint").textContent = thinned
    ? `${rows.length.toLocaleString("en")} of the ${inView.length.toLocaleString("en")} layouts in view are drawn. Drag to zoom in for more.`
    : "";
  return rows;
}

function drawFront() {
  const [xaxis, yaxis] = axes().map((k) => ({
    title: { text: literal(data.objectives[k]), standoff: 12 },
    automargin: true,
    zeroline: false,
    exponentformat: "none",
  }));
  const trace = (rows, marker) => ({ ...points(rows), marker, mode: "markers", hoverinfo: "text" });
  const traces = [
    trace(rowsToDraw(), { color: data.colours[0], size: count > 300 ? 5 : 8, opacity: 0.8 }),
    trace([chosen], { color: data.colours[1], size: 14, symbol: "diamond", line: { color: "white", width: 1 } }),
  ];
  const layout = { xaxis, yaxis, showlegend: false, hovermode: "closest", margin: { t: 30, r: 20, b: 50 } };
  const modeBarButtons = [["toImage", "zoom2d", "pan2d", "autoScale2d"]];
  return Plotly.react(chart, traces, layout, { responsive: true, displaylogo: false, modeBarButtons });
}

function show(row) {
  chosen = row;
  const places = permutation(row);
  byId("number").value = row + 1;
  fillTable("costs", data.objectives.map((name, k) => [name, data.costs[k][row]]));
  fillTable("layout", places.map((place, i) => [label(data.facilities, i), label(data.locations, place)]));
  if (data.plan) drawPlan(places);
  if (chart.data) replacePoints(1, [row]);
}

async function start() {
  document.title = byId("title").textContent = data.title;
  byId("run").textContent = data.run;
  byId("number").max = count;
  byId("number").onchange = (event) => {
    const typed = event.target.valueAsNumber;
    show(Number.isNaN(typed) ? chosen : Math.min(Math.max(Math.round(typed), 1), count) - 1);
  };
  show(chosen);
  if (values.length === 1) {
    chart.hidden = true;
    byId("pictures").hidden = !data.plan;
    return;
  }
  byId("run").prepend("Click a point to see its layout. Found by ");
  byId("axes").hidden = values.length === 2;
  ["across", "up"].forEach((id, k) => {
    byId(id).append(...data.objectives.map((name) => element("option", name)));
    byId(id).selectedIndex = k;
    byId(id).onchange = drawFront;
  });
  await drawFront();
  chart.on("plotly_click", (event) => show(event.points[0].customdata));
  if (count > MOST_POINTS) {
    const range = (axis) => (axis.autorange ? null : axis.range);
    chart.on("plotly_relayout", () => replacePoints(0, rowsToDraw([chart.layout.xaxis, chart.layout.yaxis].map(range))));
  }
}

start();
