// Works out how large the rooms can be, and which names fit into them. A word is never split: a
// name that does not fit gives way to a number, which the key explains.

// The last is only for the odd long name.
const FONTS = [13, 12, 11, 10, 9, 8];
const LOCATION_FONT = 9;
const MOST_LINES = 5;
// In pixels: the widest room, the width that is worth a floor's own row, and the least for a name and for a number.
const ROOM = { most: 150, ample: 105, named: 55, least: 20 };
const [BORDERS, FLOOR_GAP, PLAN_GAP] = [6, 16, 24];

// The height of each text in a column, or Infinity if it does not fit.
function heights(texts, width, font, mostLines) {
  const boxes = texts.map((text) => element("div", { style: `width:${width}px;font-size:${font}px` }, text));
  fill(byId("ruler"), boxes);
  const fits = (box) => box.scrollWidth <= width && box.offsetHeight <= (mostLines + 0.5) * 1.15 * font;
  const found = boxes.map((box) => (fits(box) ? box.offsetHeight : Infinity));
  fill(byId("ruler"), []);
  return found;
}

// For a room of this width: each facility's font or else 0, which locations are named, and the height needed.
function fitNames(room) {
  const width = Math.floor(room * 0.94 - BORDERS);
  const tallest = (list) => Math.max(0, ...list.filter(Number.isFinite));
  const tried = room < ROOM.least ? [] : FONTS.map((font) => heights(range(data.size).map(facilityName), width, font, MOST_LINES));
  // One font for most names looks calmer than the largest for each.
  const fitting = tried.map((found) => found.filter(Number.isFinite).length / data.size);
  const first = fitting.slice(0, -1).findIndex((share, size) => share >= (size < FONTS.length - 2 ? 0.9 : 0.7));
  const sizes = range(data.size).map((f) => tried.findIndex((found, size) => first >= 0 && size >= first && found[f] < Infinity));
  const labels = room < ROOM.least ? [] : heights(range(data.locationCount).map(locationName), width, LOCATION_FONT, 3);
  const names = sizes.map((size, f) => tried[size]?.[f] ?? Math.min(14, room));
  return {
    fonts: sizes.map((size) => FONTS[size] ?? 0),
    isNamed: labels.map(Number.isFinite),
    hasNames: first >= 0,
    height: tallest(names) + tallest(labels) + BORDERS + 2,
  };
}

// One plan in so many pixels: the width of a room's cell, and the floors in a row.
function fitFloors(width, across) {
  const cell = (perRow) => Math.min((width - (perRow - 1) * FLOOR_GAP) / perRow / across, ROOM.most);
  let perRow = data.plan.floors.length;
  const enough = fitNames(cell(1)).hasNames ? Math.min(ROOM.ample, cell(1)) : 2 * ROOM.least;
  while (perRow > 1 && (cell(perRow) < enough || (enough > 2 * ROOM.least && !fitNames(cell(perRow)).hasNames))) perRow--;
  return { perRow, cell: cell(perRow), ...fitNames(cell(perRow)) };
}

const fits = new Map();

// The same for one plan or two, which are side by side unless that costs them their names.
function fitPlans(width, plans) {
  const key = `${width} ${plans}`;
  if (!fits.has(key)) {
    const [across, up] = [data.plan.width, data.plan.height / data.plan.cell_height];
    // A long corridor runs down a narrow page.
    const isTurned = width / across < ROOM.least && up < across / 2;
    const [whole, half] = [width, Math.floor((width - PLAN_GAP) / 2)].map((own) => fitFloors(own, isTurned ? up : across));
    const isBeside = plans > 1 && half.cell >= (whole.hasNames ? ROOM.named : ROOM.least) && half.hasNames === whole.hasNames;
    const fit = isBeside ? half : whole;
    const shared = Math.min(...data.plan.floors.flatMap((floor) => floor.boxes.map((box) => box[3]))) / data.plan.cell_height;
    const flat = fit.cell * Math.min(isTurned ? 0.2 : data.plan.cell_height, 0.6);
    fits.set(key, { ...fit, isTurned, isBeside, cellHeight: Math.max(flat, Math.min(fit.height / Math.max(shared, 0.2), 3 * fit.cell)) });
  }
  return fits.get(key);
}
