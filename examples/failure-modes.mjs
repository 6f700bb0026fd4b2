// Competing risks: a pump has two failure modes, each with a life of its own, and the first to come ends its service.
import { failureQuantile, MarkovRenewalChain, stateProbabilities, timeToFailure } from 'markov-renewal';

const pump = new MarkovRenewalChain({
  states: ['working', 'seal', 'bearing'],
  axes: ['hours'],
  transitions: [
    { from: 'working', to: 'seal', after: { family: 'exponential', mean: 40_000 } },
    { from: 'working', to: 'bearing', after: { family: 'weibull', shape: 2, scale: 20_000 } },
  ],
});
const up = 'working';

const [, seal, bearing] = pump.transitionMatrix()[0];
console.log(
  `In the end the seal fails in ${seal.toFixed(4)} of pumps, and the bearing in ${bearing.toFixed(4)}`,
);
console.log(`MTTF ${timeToFailure(pump, { up }).mean[0].toFixed(0)} hours`);
console.log(`B10 life ${failureQuantile(pump, { up, probability: 0.1 }).value.toFixed(0)} hours`);
for (const at of [2000, 10_000, 30_000]) {
  const shares = stateProbabilities(pump, { at }).value;
  console.log(
    `At ${at} hours: ${pump.states.map((state, i) => `${state} ${shares[i].toFixed(4)}`).join(', ')}`,
  );
}
