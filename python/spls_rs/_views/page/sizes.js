// Draws a row, or a floor of blocks, to scale.

// In pixels: the height of a row, the mean length that its facilities should have, and the most height of a floor.
const [ROW_HEIGHT, ROW_PITCH, FLOOR_HEIGHT] = [96, 48, 640];
const packedRectangles = data.sizes?.rectangles && atob(data.sizes.rectangles);

const measure = (value) => Number(value.toPrecision(6)).toLocaleString("en-US", { maximumSignificantDigits: 6 });
const fromTheLeft = ({ places }) => range(data.size).sort((a, b) => places[a] - places[b]);

// Each facility's left, bottom, width and height, as `Layout.rectangles` gives them.
function rectanglesOf(layout) {
  if (packedRectangles) {
    const bytes = packedRectangles.slice(32 * data.size * layout.row, 32 * data.size * (layout.row + 1));
    const numbers = new DataView(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)).buffer);
    return range(data.size).map((f) => range(4).map((side) => numbers.getFloat64(32 * f + 8 * side, true)));
  }
  let [found, left] = [[], 0];
  for (const f of fromTheLeft(layout)) {
    found[f] = [left, 0, data.sizes.lengths[f], 1];
    left += data.sizes.lengths[f];
  }
  return found;
}

// The table that `spls pick` gives, with its header.
function tableOfSizes(layout, who, shown) {
  const boxes = rectanglesOf(layout);
  if (packedRectangles) return [["facility", "left", "bottom", "width", "height"], ...boxes.map((box, f) => [who(f), ...box.map(shown)])];
  const entry = (f, at) => [who(f), String(at + 1), shown(boxes[f][0]), shown(boxes[f][2])];
  return [["facility", "location", "left", "length"], ...fromTheLeft(layout).map(entry)];
}

// The largest font in which a name fits a box, across or else upright.
function fitName(name, width, height) {
  for (const font of FONTS) {
    for (const [along, across, isUpright] of [[width, height, false], [height, width, true]]) {
      const isHopeful = across >= font + 4 && along * across > (name.length * font * font) / 3;
      if (isHopeful && heights([name], Math.floor(along - BORDERS), font, MOST_LINES)[0] <= across - 3) return { font, isUpright };
    }
  }
  return null;
}

// `box` is in pixels from a panel's top left. A facility whose name does not fit joins `numbers`.
function block(facility, place, [, , width, height], box, numbers) {
  const name = facilityName(facility);
  const named = fitName(name, box[2], box[3]);
  const fit = named ?? fitName(String(facility + 1), box[2] + BORDERS / 2, box[3]);
  if (!named && fit && data.facilities) numbers.push(facility);
  const title = `${name}: ${measure(width)}${packedRectangles ? ` by ${measure(height)}` : " long"}`;
  const node = element("div", { className: fit?.isUpright ? "room upright" : "room", title, ariaLabel: title, role: "img" });
  if (fit) node.append(element("span", { style: `font-size:${fit.font}px` }, named ? name : String(facility + 1)));
  ["left", "top", "width", "height"].forEach((side, at) => (node.style[side] = `${box[at]}px`));
  node.dataset.place = place;
  return node;
}

// Each returns its panels and its pixels to the unit.
function floorPanels(layout, width, numbers) {
  const scale = Math.min((width - 4) / data.sizes.width, FLOOR_HEIGHT / data.sizes.height);
  const pixels = ([left, bottom, across, up]) => [left, data.sizes.height - bottom - up, across, up].map((value) => value * scale);
  const blocks = rectanglesOf(layout).map((box, f) => block(f, f, box, pixels(box), numbers));
  const style = `width:${data.sizes.width * scale}px;height:${data.sizes.height * scale}px;margin:2px`;
  return [[element("div", { className: "rooms outline", style }, ...blocks)], scale];
}

// A long row goes on in further strips, as text does.
function rowPanels(layout, width, numbers) {
  const [boxes, lengths] = [rectanglesOf(layout), data.sizes.lengths];
  const strips = Math.ceil((ROW_PITCH * data.size) / width);
  const scale = Math.min((width * strips) / lengths.reduce((a, b) => a + b), width / Math.max(...lengths));
  let [panels, start] = [[], -Infinity];
  for (const f of fromTheLeft(layout)) {
    const [left, , length] = boxes[f];
    if ((left + length - start) * scale > width + 0.01) {
      start = left;
      panels.push(element("div", { className: "rooms strip", style: `width:${width}px;height:${ROW_HEIGHT}px` }));
    }
    panels.at(-1).append(block(f, layout.places[f], boxes[f], [(left - start) * scale, 0, length * scale, ROW_HEIGHT], numbers));
  }
  return [panels, scale];
}

// A round length of up to 120 pixels.
function scaleBar(scale) {
  const power = 10 ** Math.floor(Math.log10(120 / scale));
  const length = [5, 2, 1].map((factor) => factor * power).find((own) => own * scale <= 120) ?? power;
  return element("span", {}, element("span", { className: "scale", style: `width:${length * scale}px` }), measure(length));
}

function drawSizes(layout) {
  const numbers = [];
  const [panels, scale] = (packedRectangles ? floorPanels : rowPanels)(layout, byId("plan").clientWidth, numbers);
  const floors = element("div", { className: "floors" }, ...panels);
  fill(byId("plan"), [element("figure", { id: "plan-choice" }, element("figcaption", {}, layout.title), floors)]);
  drawFlows(floors, layout, { cell: 60, cellHeight: ROW_HEIGHT });
  const remark = packedRectangles
    ? `The floor is ${measure(data.sizes.width)} by ${measure(data.sizes.height)}`
    : panels.length > 1 && "The row goes on in the next strip";
  fill(byId("legend"), [scaleBar(scale), ...(remark ? [element("span", {}, remark)] : []), ...legendOfFlows()]);
  drawKey(numbers.sort((a, b) => a - b), new Set());
}
