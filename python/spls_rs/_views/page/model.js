// Scores a layout and names what it breaks, as `QAP.evaluate` and `QAP.violations` do. The model counts from 1.

const model = data.model;
const MOST_LISTED = 5;

function evaluate(places) {
  return model.terms.map((terms, k) => {
    let [total, size] = [exact(0), 0];
    const add = (amount, distance) => {
      if (amount === 0) return;
      const product = data.isInteger ? BigInt(amount) * BigInt(distance) : amount * distance;
      total += product;
      size += Math.abs(Number(product));
    };
    places.forEach((place, i) => {
      if (model.linear) add(model.linear[k][i][place], 1);
      for (const term of terms) {
        const distances = term.distances ?? model.distances;
        if (term.flows) {
          places.forEach((other, j) => add(term.flows[i][j], distances[place][other]));
        } else if (place !== today.places[i]) {
          add(term.cost[i], 1);
          add(term.per_distance[i], distances[today.places[i]][place]);
        }
      }
    });
    // Decimals that cancel on paper leave only rounding noise.
    return data.isInteger || Math.abs(total) > size * 1e-15 ? total : 0;
  });
}

// Each has the `facilities` that are at fault, and a `sentence`.
function violations(places) {
  const who = (f) => (data.facilities ? facilityName(f) : `facility ${f + 1}`);
  const where = (at) => (data.locations ? locationName(at) : `location ${at + 1}`);
  const found = [];
  for (const [f, pin] of [...pins].sort((a, b) => a[0] - b[0])) {
    if (places[f] === pin) continue;
    found.push({ facilities: [f], sentence: `${who(f)} is pinned to ${where(pin)}, but is at ${where(places[f])}.` });
  }
  model.allowed.forEach((allowed, f) => {
    if (!allowed || allowed.includes(places[f] + 1)) return;
    const only = allowed.length > MOST_LISTED ? "" : `, only at ${listed(allowed.map((at) => where(at - 1)))}`;
    found.push({ facilities: [f], sentence: `${who(f)} is not allowed at ${where(places[f])}${only}.` });
  });
  for (const rule of model.rules) {
    const facilities = [rule.a - 1, rule.b - 1];
    const [x, y] = facilities.map((f) => places[f]);
    const fault = faultOf(rule, x, y);
    if (fault) found.push({ facilities, sentence: `${listed(facilities.map(who))} ${fault} ${listed([x, y].map(where))}.` });
  }
  return found;
}

function faultOf(rule, x, y) {
  if (rule.allowed) return rule.allowed[x][y] ? null : "are linked, and may not be at";
  const isNear = "at_most" in rule;
  const [bound, there, back] = [rule.at_most ?? rule.at_least, model.distances[x][y], model.distances[y][x]].map(exact);
  const apart = there > back === isNear ? there : back;
  if (isNear ? apart <= bound : apart >= bound) return null;
  const [wanted, found] = [bound, apart].map(inFull(bound) === inFull(apart) ? String : inFull);
  return `must be at ${isNear ? "most" : "least"} ${wanted} apart, but are ${found} apart, at`;
}
