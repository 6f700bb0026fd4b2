// A repairable machine on two clocks. Calendar days always pass; operating hours stop while it is being repaired.
import {
  availability,
  expectedTransitions,
  MarkovRenewalChain,
  reliability,
  steadyStateAvailability,
  timeToFailure,
} from 'markov-renewal';

const weibull = (shape, scale) => ({ family: 'weibull', shape, scale });
// A spell of work lasts a random number of days and of hours, which tend to be long or short together.
const work = (shape, days) => ({
  family: 'copula',
  copula: 'clayton',
  parameter: 4,
  margins: [weibull(shape, days), weibull(shape, 10 * days)],
});
const repair = {
  family: 'independent',
  margins: [
    { family: 'gamma', shape: 3, scale: 3 },
    { family: 'table', at: [0], probabilities: [1] },
  ],
};

const machine = new MarkovRenewalChain({
  states: ['sound', 'worn', 'repair'],
  axes: [
    { name: 'days', step: 2 },
    { name: 'hours', step: 16 },
  ],
  transitions: [
    { from: 'sound', to: 'worn', probability: 0.85, sojourn: work(3, 150) },
    { from: 'sound', to: 'repair', probability: 0.15, sojourn: work(1, 60) },
    { from: 'worn', to: 'repair', probability: 1, sojourn: work(2, 70) },
    { from: 'repair', to: 'sound', probability: 1, sojourn: repair },
  ],
});
const up = ['sound', 'worn'];

// A horizon counts steps, and index k stands for the time (k + ½) × step.
const horizon = [182, 187];
const survival = reliability(machine, { up, horizon });
const working = availability(machine, { up, horizon });
const repairs = expectedTransitions(machine, { horizon, to: 'repair' });
for (const k of [[45, 62], [90, 125], horizon]) {
  const [days, hours] = survival.timeAt(k);
  const count = repairs.get(k, 'sound') + repairs.get(k, 'worn');
  console.log(
    `By ${days} days or ${hours} hours: reliability ${survival.get(k).toFixed(3)},`,
    `availability ${working.get(k).toFixed(3)}, failures ${count.toFixed(2)}`,
  );
}

const showTime = ({ mean }) => `${mean[0].toFixed(1)} days and ${mean[1].toFixed(0)} hours`;
console.log(`Mean time to failure when new: ${showTime(timeToFailure(machine, { up }))}`);
const used = { initial: 'sound', elapsed: [120, 1300] };
console.log(`After 120 days and 1300 hours: ${showTime(timeToFailure(machine, { up, ...used }))}`);
const share = steadyStateAvailability(machine, { up, axis: 'days' });
console.log(`Long-run share of days in working order: ${share.toFixed(4)}`);
