// Two units in parallel and one repairer, who takes exactly 24 hours. The pair is down when the second unit fails
// before the first is back: a race between a life and a fixed time.
import { MarkovRenewalChain, reliability, timeToFailure } from 'markov-renewal';

const life = 1000;
const repair = { family: 'table', at: [24], probabilities: [1] };

// Every jump starts all times afresh. That is right here, as an exponential life does not age.
const pair = new MarkovRenewalChain({
  states: ['both', 'one', 'none'],
  axes: ['hours'],
  transitions: [
    { from: 'both', to: 'one', after: { family: 'exponential', mean: life / 2 } },
    { from: 'one', to: 'both', after: repair },
    { from: 'one', to: 'none', after: { family: 'exponential', mean: life } },
  ],
});
const up = ['both', 'one'];

console.log(`A repair comes too late with probability ${pair.transitionMatrix()[1][2].toFixed(5)}`);
console.log(`MTTF ${timeToFailure(pair, { up }).mean[0].toFixed(0)} hours, against ${life} for one unit`);
console.log(`Reliability over a year ${reliability(pair, { up, at: 8760 }).value.toFixed(4)}`);
