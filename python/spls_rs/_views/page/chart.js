// The front as a scatter plot, with today's layout, the knee, the choice and an edited layout marked.

// SVG works in every browser, unlike WebGL, but slows down past a few thousand points.
const MOST_POINTS = 3000;
const TODAY = -1;

const chart = byId("front");
const values = columns.map((column) => column.map(Number));
const axes = () => [byId("across").selectedIndex, byId("up").selectedIndex];

// The rows in view, or one for each cell of the finest grid that leaves few enough.
function rowsToDraw(isOpen) {
  if (count <= MOST_POINTS) return range(count);
  const isZoomed = (axis) => axis && !axis.autorange && chart.layout.uirevision === String(axes());
  const [x, y] = axes().map((k, side) => {
    const axis = chart.layout?.[["xaxis", "yaxis"][side]];
    const [low, high] = isZoomed(axis) ? axis.range : [extents[k].best, extents[k].worst].map(Number);
    return values[k].map((value) => (value - low) / (high - low || 1));
  });
  const inView = range(count).filter((row) => Math.min(x[row], y[row]) >= 0 && Math.max(x[row], y[row]) <= 1);
  // Scrambled, because the sorted rows would put each cell's point at its edge, in stripes. The
  // last of a cell stays, so those within the limits come last.
  const scrambled = (row) => Math.imul(row, 0x9e3779b1);
  let rows = inView.sort((a, b) => isOpen[a] - isOpen[b] || scrambled(a) - scrambled(b));
  for (let cells = 1024; rows.length > MOST_POINTS; cells = Math.floor(cells * 0.7)) {
    const cell = (row) => Math.floor(x[row] * cells) * (cells + 1) + Math.floor(y[row] * cells);
    rows = [...new Map(rows.map((row) => [cell(row), row])).values()].sort((a, b) => isOpen[a] - isOpen[b]);
  }
  byId("hint").textContent =
    rows.length < inView.length
      ? `${grouped(rows.length)} of the ${grouped(inView.length)} layouts in view are drawn. Drag to zoom in for more.`
      : "";
  return rows;
}

function hoverText(name, costs) {
  const line = ({ name }, k) =>
    literal(`${name}: ${withUnit(k, costs[k])}`) +
    (today && costs !== today.costs ? ` (${changeText(k, costs[k], today.costs[k])})` : "");
  return [name, ...objectives.map(line)].join("<br>");
}

function cloud(isOpen) {
  // Those within the limits are drawn last, and so on top.
  const rows = rowsToDraw(isOpen).sort((a, b) => isOpen[a] - isOpen[b]);
  const [x, y] = axes().map((k) => rows.map((row) => values[k][row]));
  const color = rows.map((row) => (isOpen[row] ? data.colours[0] : "#d5d5d5"));
  const text = rows.map((row) => hoverText(layoutName(row), costsOf(row)));
  const marker = { color, size: count > 300 ? 5 : 8, opacity: 0.85, line: { width: 0 } };
  return { x, y, text, marker, customdata: rows, mode: "markers", hoverinfo: "text" };
}

// Each label points another way, so that they stay apart where their points meet.
function landmarks({ row, edit }) {
  const mark = (name, costs, customdata, offset, color, symbol, size) => ({
    name, costs, customdata, offset, marker: { color, symbol, size, line: { width: symbol.endsWith("open") ? 2 : 1, color: "white" } },
  });
  return [
    count > 1 && mark("Knee", costsOf(data.knee), data.knee, [-30, 26], "#00684a", "circle-open", 22),
    today && mark("Today", today.costs, TODAY, [-42, -6], "#000", "square", 11),
    mark(layoutName(row), costsOf(row), row, [34, -28], data.colours[1], "diamond", 14),
    edit && mark("What if", edit.costs, null, [44, 20], "#8e2f72", "star", 17),
  ].filter(Boolean);
}

function axisOf(k, characters) {
  const { title, direction, decimals } = objectives[k];
  const lines = title.match(new RegExp(`\\S.{0,${characters}}(?=\\s|$)|\\S+`, "gu")) ?? [];
  return {
    title: { text: [...lines.slice(0, 3).map(literal), `<i>${direction}</i>`].join("<br>"), standoff: 8 },
    automargin: true,
    zeroline: false,
    separatethousands: true,
    exponentformat: decimals === null ? "e" : "none",
  };
}

function drawChart(state) {
  const marks = landmarks(state).map((mark) => ({ ...mark, at: axes().map((k) => Number(mark.costs[k])) }));
  const traces = marks.map(({ name, costs, customdata, marker, at: [x, y] }) => ({
    name, marker, x: [x], y: [y], customdata: [customdata], text: [hoverText(name, costs)], mode: "markers", hoverinfo: "text",
  }));
  const annotations = marks.map(({ name, marker, offset: [ax, ay], at: [x, y] }) => ({
    text: name, x, y, ax, ay, arrowhead: 0, arrowwidth: 1, arrowcolor: marker.color, standoff: marker.size / 2,
    font: { color: marker.color, weight: "bold" }, bgcolor: "rgba(255,255,255,0.8)",
  }));
  const [width, height] = [chart.clientWidth, chart.clientHeight];
  const isSmall = width < 500;
  const layout = {
    width, height, annotations,
    xaxis: { ...axisOf(axes()[0], Math.floor(width / 10)), nticks: Math.ceil(width / 100) },
    yaxis: axisOf(axes()[1], Math.floor(height / 10)),
    font: { size: isSmall ? 10 : 12, family: "system-ui, sans-serif" },
    margin: { t: isSmall ? 10 : 24, r: 10, b: 40, l: 40 },
    showlegend: false,
    hovermode: "closest",
    // On a phone, a drag has to scroll the page.
    dragmode: matchMedia("(pointer: coarse)").matches && count <= MOST_POINTS ? false : "zoom",
    uirevision: String(axes()),
  };
  const options = { displaylogo: false, showTips: false, modeBarButtons: [["toImage", "zoom2d", "pan2d", "autoScale2d"]] };
  if (isSmall && count <= MOST_POINTS) options.displayModeBar = false;
  return Plotly.react(chart, [cloud(state.isOpen), ...traces], layout, options);
}
