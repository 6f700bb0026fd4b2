// The distribution of the total cost of units that are alike, on a grid of amounts.
import { MarkovRenewalError } from '../../base/errors.js';
import type { Settings } from '../../algebra/options.js';
import { dot } from '../../math/lists.js';
import { type Masses, momentsOf, NOISE, quantileOf, regridded, sumOf } from './masses.js';
import { commonAmount, dearestOf, isDiscrete, SIZE_TAIL, sizeMasses } from './sizes.js';
import { type ClaimKinds, costMasses, type UnitCost } from './unit.js';

export interface FleetCost {
  readonly step: number;
  readonly masses: Masses;
  quantileAt(probability: number): { readonly value: number; readonly error: number };
}

/** How far the totals reach, in money. */
interface FleetReach {
  /** The standard deviation; with a heavy tail, that of the bulk. */
  readonly deviation: number;
  /** Of the stretch that has the probability, and its end. */
  readonly width: number;
  readonly top: number;
}

const MOST_POINTS = 1e7;
/** A step that is ours to choose gives at most this many points; nor has any grid that is worked on many more. */
const USUAL_POINTS = 2 ** 20;
/** Such a step goes at least this many times into the mean of a claim, or the standard deviation of the total. */
const FINENESS = 100;
/** A total is followed for so many standard deviations to either side. */
const DEVIATIONS = 9;

export function fleetCost(
  { costs, counted }: ClaimKinds,
  unit: UnitCost,
  { units, step: asked, settings }: { units: number; step: number | undefined; settings: Settings },
): FleetCost {
  const claims = units * unit.claims;
  const tail = Math.min(SIZE_TAIL, 1e-6 / claims);
  const reach = reachOf(counted, unit, units, tail);
  const amount = commonAmount(costs);
  const cheapest = Math.min(...costs.map(({ mean }) => mean));
  const usual = Math.max(
    roundStep(Math.max(reach.deviation, cheapest) / FINENESS, -1),
    roundStep(reach.top / USUAL_POINTS, 1),
  );
  const step = asked ?? (costs.every(isDiscrete) ? amount : usual);
  if (step === undefined || reach.top / step > MOST_POINTS) throw tooManyPoints(reach.top, step);

  // The sum is exact on the costs' own grid. Failing that, it starts on one that is fine beside a claim.
  const isExact = amount !== undefined && (amount >= step || reach.width / amount <= 4 * USUAL_POINTS);
  const finest = Math.max(cheapest / FINENESS, reachOf(counted, unit, 1, tail).top / USUAL_POINTS);
  const halvings = isExact ? 0 : Math.max(Math.ceil(Math.log2(step / finest)), 0);
  const start = isExact ? amount : step / 2 ** halvings;
  const sizes = counted.map((cost) => cost.law && sizeMasses(cost, start, tail));
  const one = costMasses(unit.outcomes, counted, sizes, start, settings);
  const sum = sumOf([{ count: units, masses: one }], settings, halvings);
  const worked = isExact ? amount : step;
  const masses = regridded(sum, step / worked);

  const isOnSteps = isExact && Math.abs(amount / step - Math.round(amount / step)) <= (1e-12 * amount) / step;
  const added = momentsOf(sum).variance * worked ** 2 - units * unit.variance;
  const blur = isExact ? 0 : Math.max(added, ((claims + 1) * start ** 2) / 4);
  /** The chances about a total are out by the unit's errors, each spread over the total of all the other units. */
  const doubtAt = (probability: number): number => {
    const [at, near] = [
      quantileOf(sum, probability) - sum.first,
      Math.ceil(((one.first + one.mass.length) * start) / worked),
    ];
    const peak = sum.mass.subarray(Math.max(at - near, 0), at + near + 1).reduce((a, b) => Math.max(a, b));
    const dropped =
      NOISE * (units * one.mass.length + sum.mass.length) + (sizes.some(Boolean) ? claims * tail : 0);
    const spread = units === 1 ? Infinity : (2 * peak * unit.error) / worked;
    return units * Math.min(unit.chanceError, spread) + dropped;
  };
  return {
    step,
    masses,
    quantileAt(probability) {
      const doubt = doubtAt(probability);
      const [low, value, high] = [-doubt, 0, doubt].map((by) => step * quantileOf(masses, probability + by));
      const error = Math.max(value - low, high - value) + (isOnSteps ? 0 : step + 3 * Math.sqrt(blur));
      return { value: Number(value.toPrecision(15)), error };
    },
  };
}

function reachOf(
  counted: ClaimKinds['counted'],
  { outcomes, mean }: UnitCost,
  units: number,
  tail: number,
): FleetReach {
  const means = counted.map((cost) => cost.mean);
  const variances = counted.map((cost) => Math.min(cost.variance, (FINENESS * cost.mean) ** 2));
  const excess = Math.max(...counted.map((cost) => dearestOf(cost, tail) - cost.mean));
  let [variance, most] = [0, 0];
  for (const { counts, chance } of outcomes) {
    const [centre, within] = [dot(counts, means), dot(counts, variances)];
    variance += chance * ((centre - mean) ** 2 + within);
    most = Math.max(most, centre);
  }
  const deviation = Math.sqrt(units * variance);
  const above = DEVIATIONS * deviation + most + excess;
  return {
    deviation,
    width: above + Math.min(DEVIATIONS * deviation, units * mean),
    top: units * mean + above,
  };
}

/** The next of 1, 2, 5, 10, 20… at or below x, or for the `side` 1 at or above. */
function roundStep(x: number, side: 1 | -1): number {
  if (!(x > 0)) return 0;
  const steps = [1, 2, 5, 10].map((digit) => Number(`${digit}e${Math.floor(Math.log10(x))}`));
  return (side > 0 ? steps.find((step) => step >= x) : steps.filter((step) => step <= x).at(-1)) ?? x;
}

function tooManyPoints(top: number, step: number | undefined): MarkovRenewalError {
  if (!(top < Infinity))
    return new MarkovRenewalError('OVERFLOW', 'The total of the costs is too large for a double.');
  const cause =
    step === undefined
      ? 'The costs are not multiples of one amount, so their totals lie on no grid'
      : `In steps of ${Number(step.toPrecision(6))} the distribution has about ${Number((top / step).toPrecision(2))} points, but the limit is ${MOST_POINTS}`;
  return new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `${cause}; set options.step to ${roundStep(top / MOST_POINTS, 1)} or more.`,
  );
}
