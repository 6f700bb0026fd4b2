// The stages of a crop on two clocks: days, and degree-days of accumulated warmth. The figures are made up.
import { failureProbability, MarkovRenewalChain, stateProbabilities, timeToFailure } from 'markov-renewal';

// A stage needs a fairly fixed sum of warmth; the number of days that this takes varies more.
const stage = (days, degreeDays) => ({
  family: 'copula',
  copula: 'frank',
  parameter: 5,
  margins: [
    { family: 'poisson', lambda: days },
    { family: 'gamma', shape: 60, scale: degreeDays / 60 },
  ],
});
const crop = new MarkovRenewalChain({
  states: ['sown', 'leafing', 'flowering', 'ripe'],
  axes: ['days', { name: 'degree-days', step: 8 }],
  transitions: [
    { from: 'sown', to: 'leafing', probability: 1, sojourn: stage(12, 120) },
    { from: 'leafing', to: 'flowering', probability: 1, sojourn: stage(55, 700) },
    { from: 'flowering', to: 'ripe', probability: 1, sojourn: stage(45, 650) },
  ],
});

// A stage is reached by a time vector once both its days and its warmth have been had.
const horizon = [130, 212];
const stages = stateProbabilities(crop, { horizon });
for (const k of [[15, 17], [70, 112], [115, 187], horizon]) {
  const [days, warmth] = stages.timeAt(k);
  const shares = crop.states.map((state) => `${state} ${stages.get(k, state).toFixed(3)}`);
  console.log(`Day ${days}, ${warmth} degree-days: ${shares.join(', ')}`);
}

// With the growing stages as the "up" states, the time to "failure" is the time to ripeness.
const up = ['sown', 'leafing', 'flowering'];
const { mean, correlation } = timeToFailure(crop, { up });
console.log(
  `Ripe after ${mean[0].toFixed(1)} days and ${mean[1].toFixed(0)} degree-days on average,`,
  `with correlation ${correlation[0][1].toFixed(2)}`,
);

const today = { initial: 'leafing', elapsed: [40, 520] };
const ripe = failureProbability(crop, { up, horizon: [65, 112], ...today }).get([65, 112]);
console.log(
  `Leafing for 40 days and 520 degree-days: ripe within 65 and 900 more with probability ${ripe.toFixed(3)}`,
);
