// The best age for preventive replacement. A part is replaced when it fails, at a cost of 5, or on reaching a planned
// age, at a cost of 1: a race between its life and a fixed time.
import { costRate, MarkovRenewalChain } from 'markov-renewal';

const life = { family: 'weibull', shape: 2.5, scale: 1000 };
const fixed = (time) => ({ family: 'table', at: [time], probabilities: [1] });
const costs = [
  { from: 'working', to: 'failed', cost: 5 },
  { from: 'working', to: 'planned', cost: 1 },
];

function costPerHour(age) {
  const part = new MarkovRenewalChain({
    states: ['working', 'failed', 'planned'],
    axes: ['hours'],
    transitions: [
      { from: 'working', to: 'failed', after: life },
      { from: 'working', to: 'planned', after: fixed(age) },
      { from: 'failed', to: 'working', after: fixed(0) },
      { from: 'planned', to: 'working', after: fixed(0) },
    ],
  });
  return costRate(part, { costs }).value;
}

// The cost has one minimum, so each round can drop a third of the range.
let [low, high] = [100, 2000];
while (high - low > 1e-4) {
  const third = (high - low) / 3;
  if (costPerHour(low + third) < costPerHour(high - third)) high -= third;
  else low += third;
}
console.log(`Replace at ${low.toFixed(3)} hours, for ${costPerHour(low).toPrecision(6)} an hour`);
console.log(`Running to failure costs ${costPerHour(1e6).toPrecision(6)} an hour`);
