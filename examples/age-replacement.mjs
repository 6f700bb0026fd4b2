// The best age for preventive replacement. A part is replaced when it fails, at a cost of 5, or on reaching a planned
// age, at a cost of 1.
import { bestReplacement } from 'markov-renewal';

const sojourn = { family: 'weibull', shape: 2.5, scale: 1000 };
const part = {
  states: ['working'],
  axes: ['hours'],
  transitions: [{ from: 'working', to: 'working', probability: 1, sojourn }],
};

const { limits, value, runToFailure } = bestReplacement(part, { planned: 1, failure: 5 });
console.log(`Replace at ${limits[0].toFixed(3)} hours, for ${value.toPrecision(6)} an hour`);
console.log(`Running to failure costs ${runToFailure.toPrecision(6)} an hour`);
