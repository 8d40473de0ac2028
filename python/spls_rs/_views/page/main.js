// Holds what is on show, and connects the controls to it.

const hasChart = objectives.length > 1;
// The chosen `row`, the layouts that it has been edited into, and whether each row is within the limits.
const state = { row: data.chosen, edits: [], isOpen: Array(count).fill(true) };

function choice() {
  return { ...layoutOf(state.row), title: layoutName(state.row) };
}

function show() {
  const [chosen, edit] = [choice(), state.edits.at(-1)];
  const layout = edit ?? chosen;
  const breaks = (own) => (model ? violations(own.places) : []);
  const moved = new Set(movers(layout));
  byId("number").value = state.row + 1;
  byId("to-knee").disabled = state.row === data.knee && !edit;
  byId("undo").disabled = byId("reset").disabled = !edit;
  byId("outside").hidden = state.isOpen[state.row];
  showHeadline(layout, moved);
  showCosts(chosen, edit);
  showVerdict(edit, breaks(layout));
  const view = today ? byId("view").value : "choice";
  const sides = [
    view !== "choice" && { side: "today", title: "Today", layout: today, breaks: breaks(today) },
    view !== "today" && { side: "choice", title: layout.title, layout, breaks: breaks(layout) },
  ];
  if (data.sizes) drawSizes(layout);
  showLists(layout, moved, data.plan ? drawPlans(sides.filter(Boolean), moved) : new Set());
  return hasChart && drawChart({ ...state, edit });
}

function choose(row) {
  Object.assign(state, { row, edits: [] });
  if (byId("view").value === "today") byId("view").value = "choice";
  show();
}

// Whoever is at two locations trade places. A change to today's plan starts from today's layout.
function trade(side, a, b) {
  const before = side === "today" ? today : (state.edits.at(-1) ?? choice());
  const edit = { title: "What if", places: before.places.map((place) => (place === a ? b : place === b ? a : place)) };
  if (isSame(edit, before)) return;
  // Floats that are added up in another order could differ from the known costs in their last digit.
  edit.costs = [today, choice()].find((known) => known && isSame(edit, known))?.costs ?? evaluate(edit.places);
  state.edits.push(edit);
  if (byId("view").value === "today") byId("view").value = "both";
  show();
}

function applyLimits() {
  const { rows, row } = narrow();
  state.isOpen.fill(false);
  rows.forEach((open) => (state.isOpen[open] = true));
  return row;
}

function addChoosing() {
  byId("chooser").hidden = byId("narrowing").hidden = byId("dots").hidden = count === 1;
  byId("number").max = count;
  byId("count").textContent = `of ${grouped(count)}`;
  byId("number").onchange = ({ target: { valueAsNumber: typed } }) =>
    choose(Number.isNaN(typed) ? state.row : Math.min(Math.max(Math.round(typed), 1), count) - 1);
  byId("to-knee").onclick = () => choose(data.knee);
  addNarrowing(() => choose(applyLimits() ?? state.row));
  applyLimits();
  byId("trade-off").hidden = !hasChart;
  byId("axes").hidden = objectives.length < 3;
  ["across", "up"].forEach((id, k) => {
    fill(byId(id), objectives.map(({ title }) => element("option", {}, title)));
    byId(id).selectedIndex = k;
    byId(id).onchange = show;
  });
}

function addPlanControls() {
  const option = (value, text) => element("option", { value }, text);
  const flows = Object.keys(data.flows?.lines ?? {});
  const each = flows.length > 1 ? flows.map((k) => option(k, objectives[k].name)) : [];
  fill(byId("lines"), [option("all", "The heaviest"), ...each, option("none", "None")]);
  byId("lines-label").hidden = !flows.length;
  byId("view-label").hidden = !(today && data.plan);
  byId("view").value = data.plan && fitPlans(byId("plan").clientWidth, 2).isBeside ? "both" : "choice";
  byId("view").onchange = byId("lines").onchange = show;
  const how = "Drag one room onto another, or click or press Enter on both, to try a change.";
  byId("how").textContent = [data.noPlan, data.noModel ?? (data.plan && how)].filter(Boolean).join(" ");
  byId("moving").hidden = !today;
  byId("whole").open = !(today || data.plan || data.sizes);
  byId("whole").classList.toggle("needed", byId("whole").open);
}

function addEditing() {
  const layout = () => state.edits.at(-1) ?? choice();
  byId("download").onclick = () => download(layout(), state.edits.length ? "what-if.csv" : `choice-${state.row + 1}.csv`);
  byId("swap").hidden = !model;
  if (!model) return;
  if (today) showFaultsOfToday(violations(today.places));
  allowTrading(byId("plan"), trade);
  fill(byId("who"), range(data.size).map((f) => element("option", {}, facilityName(f))));
  fill(byId("where"), range(data.locationCount).map((at) => element("option", {}, locationName(at))));
  byId("swap").onsubmit = (event) => {
    event.preventDefault();
    trade("choice", layout().places[byId("who").selectedIndex], byId("where").selectedIndex);
  };
  for (const [id, kept] of [["undo", -1], ["reset", 0]]) {
    byId(id).onclick = () => {
      state.edits = state.edits.slice(0, kept);
      show();
    };
  }
}

function followWidth() {
  let width = document.body.clientWidth;
  const redraw = () => {
    if (width === document.body.clientWidth) return;
    width = document.body.clientWidth;
    show();
  };
  new ResizeObserver(() => requestAnimationFrame(redraw)).observe(document.body);
  for (const [event, isPrinting] of [["beforeprint", true], ["afterprint", false]]) {
    addEventListener(event, () => {
      document.body.classList.toggle("printing", isPrinting);
      width = null;
      redraw();
    });
  }
}

async function start() {
  document.title = byId("title").textContent = data.title;
  byId("run").textContent = data.run;
  addChoosing();
  addPlanControls();
  addEditing();
  followWidth();
  await show();
  if (!hasChart) return;
  chart.on("plotly_click", ({ points: [{ customdata: row }] }) => {
    if (row === TODAY) {
      byId("view").value = "both";
      show();
    } else if (row !== null) {
      choose(row);
    }
  });
  if (count > MOST_POINTS) chart.on("plotly_relayout", () => drawChart({ ...state, edit: state.edits.at(-1) }));
}

start();
