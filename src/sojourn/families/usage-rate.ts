// The families usage-rate and accelerated-usage: (T, R·T) with T = A (R / reference)^−exponent, for independent A and R.
import { pow } from '../../math/elementary.js';
import type { Law, Scalar, Usage } from '../law.js';
import { projectedLaw } from '../project.js';
import { defineLaw, infiniteMoment, powersOf, symmetric } from '../tables.js';
import { averageOverRates, stretchAt } from '../usage.js';
import { mixtureLaw, partsOf } from './mixture.js';
import { usageCells } from './usage-flows.js';
import type { BackendChoice } from '../../kernels/laws/kernels.js';
import type { Fitting, Inner, JointFamily } from '../family.js';
import { ANY, POSITIVE } from '../fields.js';
import type { Margin } from '../likelihood/margin.js';
import { usagePointLaw } from '../likelihood/usage.js';

const AGE: Inner = { kind: 'density', key: 'age', usual: 'weibull', isTime: true };
const RATE: Inner = { kind: 'density', key: 'rate', usual: 'lognormal', isTime: false };

type UsageValues = { age: Law; rate: Law; reference: number; exponent: number };

export const usageRateFamily: JointFamily<Pick<UsageValues, 'age' | 'rate'>, 'usage-rate'> = {
  name: 'usage-rate',
  description: '(T, R·T) for an independent age T and usage rate R, both continuous.',
  clocks: 2,
  continuous: true,
  fields: [AGE, RATE],
  law: ({ age, rate }, backend) => usageLaw({ age, rate, reference: 1, exponent: 0 }, backend),
  marginal: (model, axes) =>
    axes[0] === 0 ? model.age : { family: 'marginal', sojourn: model, axes: [...axes] },
};

export const acceleratedUsageFamily: JointFamily<UsageValues, 'accelerated-usage'> = {
  name: 'accelerated-usage',
  description:
    '(T, R·T) with T = A (R / reference)^−exponent, for an independent life A at the reference rate and usage rate R, both continuous.',
  clocks: 2,
  continuous: true,
  fields: [
    AGE,
    RATE,
    { kind: 'number', key: 'reference', range: POSITIVE, link: 'log', example: 100 },
    { kind: 'number', key: 'exponent', range: ANY, link: 'identity', example: 0.5 },
  ],
  law: usageLaw,
  marginal: (model, axes) => ({ family: 'marginal', sojourn: model, axes: [...axes] }),
};

/** A and R are each a continuous one-clock family or a mixture of those. */
function usageLaw({ age: ages, rate: rates, reference, exponent }: UsageValues, backend: BackendChoice): Law {
  return mixtureLaw(
    partsOf(ages).flatMap((age) =>
      partsOf(rates).map((rate) => ({
        weight: age.weight * rate.weight,
        law: plainLaw(age.law, rate.law, exponent === 0 ? 1 : reference, exponent, backend),
      })),
    ),
  );
}

function plainLaw(age: Law, rate: Law, reference: number, exponent: number, backend: BackendChoice): Law {
  const scalars = { age: age.scalar as Scalar, rate: rate.scalar as Scalar };
  const usage: Usage = { ...scalars, reference, exponent, shift: [0, 0], ageAxis: 0, backend };
  const law: Law = defineLaw({
    continuous: [true, true],
    usage,
    ...usageCells(usage),
    marginal(axes) {
      if (axes.length === 2)
        return defineLaw({ ...projectedLaw(law, axes), usage: { ...usage, ageAxis: 1 } });
      return axes[0] === 0 && exponent === 0 ? age : projectedLaw(law, axes);
    },
    ...moments(age, rate, usage),
    lattice: () => undefined,
    // Clock u reads A × referenceᵘ × (R / reference)^(u − exponent).
    knots: (u) => [
      u < exponent
        ? 0
        : usage.age.shift * (pow(reference, u) * pow(usage.rate.shift / reference, u - exponent)),
    ],
    sample(random) {
      const [life] = age.sample(random);
      const [speed] = rate.sample(random);
      const time = life * stretchAt(usage, speed);
      return [time, time * speed];
    },
  });
  return law;
}

/** Each clock is A times a power of R. */
function moments(age: Law, rate: Law, usage: Usage): Pick<Law, 'moment' | 'covariance'> {
  const { reference, exponent } = usage;
  const ofRate = ([p, q]: readonly number[]): number =>
    exponent === 0
      ? rate.moment([q])
      : pow(reference, q) * relativeMoment(usage, q - exponent * (p + q), [p, q]);
  const rateCovariance = (u: number, v: number): number => {
    if (exponent === 0) return u + v === 2 ? rate.covariance()[0][0] : 0;
    if (u === exponent || v === exponent) return 0;
    const value = ofRate(powersOf(2, u, v)) - ofRate(powersOf(2, u)) * ofRate(powersOf(2, v));
    return u === v ? Math.max(value, 0) : value;
  };
  return {
    moment: ([p, q]) => age.moment([p + q]) * ofRate([p, q]),
    covariance: () =>
      symmetric(
        2,
        (u, v) =>
          rateCovariance(u, v) * age.moment([2]) +
          ofRate(powersOf(2, u)) * ofRate(powersOf(2, v)) * age.covariance()[0][0],
      ),
  };
}

/** E (R / reference)^power, for the moment of the sojourn with the powers `order`. */
function relativeMoment(usage: Usage, power: number, order: readonly number[]): number {
  const { rate, reference } = usage;
  if (power >= rate.family.heavyFrom)
    throw infiniteMoment(order, 'an accelerated-usage law', 'its rate has a heavy tail');
  if (rate.shift !== 0) {
    const f = (r: number): number[] => [pow(r / reference, power)];
    return averageOverRates([{ weight: 1, usage }], f, { tolerance: 1e-12 }).values[0];
  }
  const moment = rate.family.moment(power);
  if (moment < Infinity || power > 0) return moment / pow(reference, power);
  const reason = `rates near 0 make lives too long; it needs a rate with a shape above ${-power}, or with a shift`;
  throw infiniteMoment(order, 'an accelerated-usage law', reason);
}

type UsageMargins = { age: Margin; rate: Margin; reference: number; exponent: number };

/** The search for the exponent starts halfway between a life in age alone and one in usage alone. */
const FIRST_EXPONENT = 0.5;

export const usageRateFitting: Fitting<UsageMargins> = {
  family: usageRateFamily,
  start: () => ({}),
  seenBy: (key, [age, usage]) => (key === 'age' ? age : age > 0 ? usage / age : NaN),
  pointLaw: ({ age, rate }) => usagePointLaw(age, rate, 1, 0),
};

export const acceleratedUsageFitting: Fitting<UsageMargins> = {
  family: acceleratedUsageFamily,
  held: (typicalRate) => ({ reference: typicalRate() }),
  start: () => ({ exponent: FIRST_EXPONENT }),
  seenBy(key, [age, usage], { reference, exponent = FIRST_EXPONENT }) {
    const rate = age > 0 ? usage / age : NaN;
    if (key === 'rate') return rate;
    return rate > 0 ? age * (rate / Number(reference)) ** Number(exponent) : age;
  },
  pointLaw: ({ age, rate, reference, exponent }) => usagePointLaw(age, rate, reference, exponent),
};
