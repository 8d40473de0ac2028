// Names and figures as people read them. Names enter the page only as text nodes, or escaped for Plotly.

const facilityName = (index) => data.facilities?.[index] ?? String(index + 1);
const locationName = (index) => data.locations?.[index] ?? String(index + 1);
const layoutName = (row) => (count === 1 ? "Best layout" : `Layout ${row + 1}`);
const literal = (text) => text.replace(/[&<>]/g, (c) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[c]);
const grouped = (number) => number.toLocaleString("en-US");
const listed = (items) => [items.slice(0, -1).join(", "), items.at(-1)].filter(Boolean).join(" and ");
// As the command line prints it: a float loses only its rounding noise.
const inFull = (value) => String(typeof value === "bigint" ? value : Number(value.toPrecision(12)));

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

// One by one, because a call can take only so many arguments.
function fill(parent, children) {
  const fragment = document.createDocumentFragment();
  children.forEach((child) => fragment.append(child));
  parent.replaceChildren(fragment);
}

function figure(k, value) {
  const { decimals } = objectives[k];
  if (typeof value === "bigint") return grouped(value);
  if (decimals === null) return value.toExponential(4);
  // The front may be all whole numbers, and an edited layout not.
  const most = Math.max(decimals, Math.min(3 - Math.floor(Math.log10(Math.abs(value) || 1)), 12));
  return value.toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: most });
}

const withUnit = (k, value) => `${figure(k, value)} ${objectives[k].unit}`.trim();

// Decimal costs may differ by rounding alone.
const isLevel = (value, old) => value == old || (!data.isInteger && Math.abs(value - old) <= 1e-12 * Math.abs(old));

// As `display.change` gives it: in per cent, or as a difference from 0.
function changeText(k, value, old) {
  if (Number(old) === 0) return (value >= 0 ? "+" : "") + figure(k, value);
  if (isLevel(value, old)) return "+0.0%";
  const difference = typeof value === typeof old ? value - old : Number(value) - Number(old);
  const percent = Math.abs((Number(difference) / Math.abs(Number(old))) * 100);
  const decimals = percent > 0 && percent < 0.05 ? Math.min(-Math.floor(Math.log10(percent)), 100) : 1;
  // Python rounds a tie to the even digit, and JavaScript upwards.
  return `${difference < 0 ? "-" : "+"}${(percent % 1 === 0.25 ? percent - 0.01 : percent).toFixed(decimals)}%`;
}

function change(k, value, old, tag = "span") {
  const className = isLevel(value, old) ? "" : value > old === objectives[k].is_maximised ? "better" : "worse";
  return element(tag, { className, title: className }, changeText(k, value, old));
}
