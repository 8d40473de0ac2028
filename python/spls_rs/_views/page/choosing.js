// Chooses a layout by limits and weights. It follows `_results/choosing.py` step for step, and
// must give the same answer.

// For each objective, the `best` and the `worst` value on the front.
const extents = columns.map((column, k) => {
  const [least, most] = [column.reduce((a, b) => (b < a ? b : a)), column.reduce((a, b) => (b > a ? b : a))];
  return objectives[k].is_maximised ? { best: most, worst: least } : { best: least, worst: most };
});

const shortfalls = columns.map((column, k) => {
  const { best, worst } = extents[k];
  return column.map((value) => (best === worst ? 0 : Math.abs(Number(value - best) / Number(worst - best))));
});

const sum = (values) => values.reduce((a, b) => a + b);
const sharesOf = (row) => shortfalls.map((column) => column[row]);

// The rows that meet every limit. A limit that is not set is null.
function within(limits) {
  const meets = (value, limit, k) =>
    limit === null ||
    (objectives[k].is_maximised ? value >= limit : value <= limit) ||
    (!data.isInteger && Number(inFull(value)) === limit);
  return range(count).filter((row) => limits.every((limit, k) => meets(columns[k][row], limit, k)));
}

// The first of the rows whose list of keys is least.
function leastBy(rows, keysOf) {
  let best = null;
  for (const row of rows) {
    const keys = keysOf(sharesOf(row));
    const place = best ? keys.findIndex((key, i) => key !== best.keys[i]) : -1;
    if (!best || (place >= 0 && keys[place] < best.keys[place])) best = { row, keys };
  }
  return best.row;
}

function compromise(rows, weights) {
  return leastBy(rows, (shares) => {
    const weighted = shares.map((share, k) => share * weights[k]);
    return [Math.max(...weighted), sum(weighted), sum(shares)];
  });
}

// NumPy's rounding to 12 decimals, under which a tie goes to the even digit.
function rounded(value) {
  const [scaled, nearest] = [value * 1e12, Math.round(value * 1e12)];
  return (nearest - scaled === 0.5 && nearest % 2 ? nearest - 1 : nearest) / 1e12;
}

function knee(rows, counted) {
  const own = (shares) => counted.map((k) => shares[k]);
  const row = leastBy(rows, (shares) => [rounded(sum(own(shares))), Math.max(...own(shares)), sum(shares)]);
  if (Math.max(...own(sharesOf(row))) < 1) return row;
  return compromise(rows, objectives.map((_, k) => Number(counted.includes(k))));
}

// Among some rows, which are those within the limits. The weights may be null.
function pick(rows, weights, limits) {
  if (weights) return compromise(rows, weights.map((weight) => weight / Math.max(...weights)));
  const free = range(objectives.length).filter((k) => limits[k] === null);
  return knee(rows, free.length ? free : range(objectives.length));
}
