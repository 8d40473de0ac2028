// The result. Costs are BigInts where they are integers, so that they stay exact.

const byId = (id) => document.getElementById(id);
const range = (length) => [...Array(length).keys()];

const data = JSON.parse(byId("data").textContent);
const objectives = data.objectives;
const exact = (value) => (data.isInteger && /^-?\d+$/.test(value) ? BigInt(value) : Number(value));
const columns = data.costs.map((column) => column.map(exact));
const count = columns[0].length;
const packed = atob(data.permutations);
const pins = new Map(data.pins);
// A layout is `places`, a location for each facility, and `costs`.
const today = data.today && { places: data.today.places, costs: data.today.costs.map(exact) };

const costsOf = (row) => columns.map((column) => column[row]);
const isSame = (a, b) => a.places.every((place, facility) => place === b.places[facility]);
const movers = ({ places }) => (today ? range(data.size).filter((f) => places[f] !== today.places[f]) : []);

function layoutOf(row) {
  const places = range(data.size).map((facility) => {
    const start = (row * data.size + facility) * data.bytesPerLocation;
    let place = 0;
    for (let byte = data.bytesPerLocation - 1; byte >= 0; byte--) {
      place = place * 256 + packed.charCodeAt(start + byte);
    }
    return place;
  });
  return { row, places, costs: costsOf(row) };
}
