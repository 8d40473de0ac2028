// The words and tables that describe the layout on show, and its download.

// Browsers take seconds over a longer table.
const MOST_ROWS = 3000;
// A longer list goes in columns.
const LONG_TABLE = 10;

function fillTable(id, rows, total = rows.length) {
  const cell = (content) => (content.tagName === "TD" ? content : element("td", {}, content));
  const more = total > rows.length ? [[element("td", { colSpan: 3 }, `And ${grouped(total - rows.length)} more: download the layout.`)]] : [];
  const table = byId(id);
  fill(table.tBodies[0], [...rows, ...more].map((row) => element("tr", {}, ...row.map(cell))));
  table.parentNode.classList.toggle("long", id !== "costs" && rows.length > LONG_TABLE);
  table.classList.remove("tight");
  table.classList.toggle("tight", table.offsetWidth > table.parentNode.clientWidth + 1);
}

function countOfMoves(moved) {
  if (!moved.size) return "Nothing moves";
  return `${grouped(moved.size)} of the ${grouped(data.size)} ${moved.size === 1 ? "moves" : "move"}`;
}

// Each objective's name with its change from today, or with its cost too.
function phrases({ costs }, withCosts) {
  return objectives.flatMap(({ name }, k) => {
    const cost = withCosts || !today ? ` ${withUnit(k, costs[k])}` : "";
    const difference = today ? [cost ? " (" : " ", change(k, costs[k], today.costs[k], "b"), cost ? ")" : ""] : [];
    return [k ? ", " : "", name + cost, ...difference];
  });
}

function showCosts(choice, edit) {
  const layouts = [today && { ...today, title: "Today" }, choice, edit].filter(Boolean);
  const headings = ["Objective", ...layouts.map(({ title }) => title), ...(today ? ["Change"] : [])];
  fill(byId("costs").tHead, [element("tr", {}, ...headings.map((text) => element("th", {}, text)))]);
  const row = ({ title, direction }, k) => [
    element("td", {}, title, element("small", {}, direction)),
    ...layouts.map(({ costs }) => element("td", { title: inFull(costs[k]) }, figure(k, costs[k]))),
    ...(today ? [change(k, layouts.at(-1).costs[k], today.costs[k], "td")] : []),
  ];
  fillTable("costs", objectives.map(row));
  if (today && edit) byId("costs").tHead.rows[0].lastChild.append(element("br"), element("small", {}, "what if"));
}

function showHeadline(layout, moved) {
  const lead = today ? ` against today: ${countOfMoves(moved).toLowerCase()}. ` : ": ";
  fill(byId("headline"), [element("b", {}, layout.title), lead, ...phrases(layout), "."]);
}

function showFaultsOfToday(breaks) {
  const more = breaks.length > MOST_LISTED ? [`It breaks ${breaks.length - MOST_LISTED} more.`] : [];
  const sentences = breaks.slice(0, MOST_LISTED).map(({ sentence }) => sentence);
  byId("broken-today").textContent = breaks.length ? ["Today's layout breaks the rules:", ...sentences, ...more].join(" ") : "";
}

function showVerdict(edit, breaks) {
  const lawful = breaks.length ? "" : " It keeps every pin and rule.";
  byId("verdict").classList.toggle("shown", Boolean(edit));
  fill(byId("new-costs"), edit ? [element("b", {}, "What if: "), ...phrases(edit, true), `.${lawful}`] : []);
  fill(byId("broken"), edit ? breaks.map(({ sentence }) => element("li", {}, sentence)) : []);
}

// `numbers` are the facilities that the plan shows by number.
function showLists(layout, moved, numbers) {
  if (data.sizes) {
    const [header, ...rows] = tableOfSizes(layout, facilityName, measure);
    fill(byId("layout").tHead, [element("tr", {}, ...header.map((text) => element("th", {}, text[0].toUpperCase() + text.slice(1))))]);
    return fillTable("layout", rows);
  }
  const { places } = layout;
  const who = (f) => (numbers.has(f) ? element("span", {}, element("b", {}, `${f + 1} `), facilityName(f)) : facilityName(f));
  const move = (f) => [who(f), locationName(today.places[f]), locationName(places[f])];
  byId("moves-title").textContent = countOfMoves(moved);
  byId("moves").hidden = !moved.size;
  fillTable("moves", [...moved].slice(0, MOST_ROWS).map(move), moved.size);
  fillTable("layout", places.slice(0, MOST_ROWS).map((place, f) => [facilityName(f), locationName(place)]), data.size);
}

// The table that `spls pick` writes, and `spls evaluate` reads.
function download(layout, name) {
  const [facilities, locations] = data.csvCells;
  const who = (f) => facilities?.[f] ?? f + 1;
  const rooms = () => [["facility", "location"], ...layout.places.map((place, f) => [who(f), locations?.[place] ?? place + 1])];
  const text = (data.sizes ? tableOfSizes(layout, who, String) : rooms()).map((row) => `${row.join()}\r\n`).join("");
  // Without a byte-order mark, Excel reads accents in the local code page.
  const href = URL.createObjectURL(new Blob([/[^\0-\x7f]/.test(text) ? "\ufeff" : "", text], { type: "text/csv" }));
  element("a", { href, download: name }).click();
}
