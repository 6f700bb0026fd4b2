// What does a warranty of 3 years or 60,000 km cost? A gearbox is repaired when it first fails, and replaced the next time.
import { warrantyCost, warrantyDistribution, warrantySurface } from 'markov-renewal';

// A life in years, and the kilometres driven meanwhile at a random rate of about 20,000 a year.
const life = (shape, scale) => ({
  family: 'usage-rate',
  age: { family: 'weibull', shape, scale },
  rate: { family: 'lognormal', meanLog: Math.log(20_000), sdLog: 0.4 },
});
const gearbox = {
  states: ['new', 'repaired'],
  axes: ['years', 'km'],
  // A vehicle keeps its driver when its gearbox is replaced.
  usageRate: 'per-unit',
  transitions: [
    { from: 'new', to: 'repaired', probability: 1, sojourn: life(1.8, 7) },
    { from: 'repaired', to: 'new', probability: 1, sojourn: life(0.8, 4) },
  ],
};
const terms = {
  costs: [
    { from: 'new', to: 'repaired', cost: 900 },
    { from: 'repaired', to: 'new', cost: 3200 },
  ],
  tolerance: 1e-4,
};
const limits = { years: 3, km: 60_000 };

const { value, error } = warrantyCost(gearbox, { ...terms, limits });
console.log(`3 years or 60,000 km: ${value.toFixed(2)} a vehicle, to within ${error.toPrecision(1)}`);
const fleet = 10_000;
const [reserve] = warrantyDistribution(gearbox, {
  ...terms,
  limits,
  units: fleet,
  probabilities: [0.95],
}).quantiles;
console.log(
  `A reserve that covers ${fleet} vehicles 19 times in 20: ${reserve.toPrecision(4) / 1e6} million`,
);

const others = {
  'Discounted at 5% a year': { limits, discount: { axis: 'years', rate: Math.log(1.05) } },
  'With unlimited mileage': { limits: { years: 3 } },
  'For a gearbox that is 2 years and 45,000 km old': { limits, elapsed: { years: 2, km: 45_000 } },
  'Also up to 5 years below 30,000 km': { region: { rectangles: [limits, { years: 5, km: 30_000 }] } },
};
for (const [label, policy] of Object.entries(others)) {
  console.log(`${label}: ${warrantyCost(gearbox, { ...terms, ...policy }).value.toFixed(0)}`);
}

const [years, distances] = [
  [2, 3, 4, 5],
  [40_000, 60_000, 100_000],
];
const surface = warrantySurface(gearbox, { ...terms, limits: [years, distances] });
const printRow = (cells) => console.log(cells.map((cell) => cell.padStart(11)).join(''));
printRow(['', ...distances.map((km) => `${km} km`)]);
years.forEach((age, i) =>
  printRow([`${age} years`, ...distances.map((_, j) => surface.value.get([i, j]).toFixed(0))]),
);
