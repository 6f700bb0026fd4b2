// The stages of a crop on two clocks: days, and degree-days of accumulated warmth. The figures are made up.
import {
  cumulativeSum,
  failureProbability,
  jumpCountLimit,
  MarkovRenewalChain,
  simulate,
  stateProbabilities,
  timeToFailure,
} from 'markov-renewal';
import { empiricalKernel } from 'markov-renewal/fit';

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

// A meadow is cut whenever it has grown again. The number of cuts is set by whichever runs out first, days or warmth.
const meadow = new MarkovRenewalChain({
  states: ['growing'],
  axes: crop.axes,
  transitions: [{ from: 'growing', to: 'growing', probability: 1, sojourn: stage(30, 400) }],
});
for (const direction of [
  [180, 2000],
  [180, 2400],
]) {
  const { rate, axes, covariance } = jumpCountLimit(meadow, { direction });
  const variances = axes.map((axis, u) => `${axis} (variance ${covariance[u][u].toFixed(3)})`);
  console.log(
    `Seasons of ${direction.join(' days and ')} degree-days: ${rate.toFixed(2)} cuts, set by ${variances.join(' and ')}`,
  );
}

// A trial watches 2,000 plots regrow, some of them for too short a time. Its kernel needs no family.
const plots = simulate(meadow, { seed: 1, horizon: [0, 0], paths: 2000 }).map(({ sojourns }) => sojourns[1]);
const watches = {
  // Until a date: the warmth that a plot has had by then is read off.
  proportional: ([days, warmth], last) => (days <= last ? undefined : [last, (warmth * last) / days]),
  // Until a date or a sum of warmth, whichever comes first: those limits are written down.
  horizon: ([days, warmth], last) => (days <= last && warmth <= 12 * last ? undefined : [last, 12 * last]),
};
const k = [32, 52];
console.log(
  `Cut within 32 days and 420 degree-days: ${meadow.cumulativeKernel(k).get(k).toFixed(3)} by the model`,
);
for (const [censoring, stoppedAt] of Object.entries(watches)) {
  const spells = plots.map((regrowth, n) => {
    const readings = stoppedAt(regrowth, 26 + 4 * (n % 6));
    return { from: 'growing', to: readings ? null : 'growing', duration: readings ?? regrowth };
  });
  const kernel = empiricalKernel(
    { axes: ['days', 'degree-days'], states: meadow.states, spells },
    { steps: [1, 8], censoring },
  );
  console.log(`  ${cumulativeSum(kernel).get(k).toFixed(3)} from the trial, under ${censoring} censoring`);
}
