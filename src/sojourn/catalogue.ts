// The keys of each family's model, their ranges, and how the law is made from them.
import { checkInteger } from '../base/checks.js';
import { unexpected } from '../base/errors.js';
import { bivariatePoissonLaw } from './families/bivariate-poisson.js';
import { MOST_DEPENDENT, parseCopula } from './copulas/parse.js';
import { copulaLaw } from './families/copula.js';
import { discreteUniform } from './families/discrete-uniform.js';
import { discreteWeibull, scaledDiscreteWeibull } from './families/discrete-weibull.js';
import { downtonLaw } from './families/downton.js';
import { gamma } from './families/gamma.js';
import { geometric } from './families/geometric.js';
import { independentLaw } from './families/independent.js';
import { lognormal } from './families/lognormal.js';
import { mixtureLaw, partsOf } from './families/mixture.js';
import { negativeBinomial } from './families/negative-binomial.js';
import { poisson } from './families/poisson.js';
import { usageRateLaw } from './families/usage-rate.js';
import { exponential, weibull } from './families/weibull.js';
import { ANY, NOT_NEGATIVE, parseList, parseVector, parseWeights, POSITIVE, type Range } from './fields.js';
import type { Law } from './law.js';
import { tableLaw } from './table.js';
import { univariateLaw } from './univariate.js';

/** One model's fields, as its family reads them. */
interface Reader {
  readonly fields: Record<string, unknown>;
  readonly place: string;
  /** The number of clocks, unless the model is free to choose it. */
  readonly axes: number | undefined;
  number(key: string, range: Range): number;
  probability(key: string, range: Range): number;
  inner(value: unknown, place: string, axes: number | undefined): Law;
}

type Family = readonly [keys: readonly string[], build: (reader: Reader) => Law];

const SUCCESS: Range = ['a probability above 0', (p) => p > 0];
const POISSON_MEAN: Range = ['a number from 0 to 1e12', (mean) => mean >= 0 && mean <= 1e12];
/** Below this range the upper tail, itself about as small as the shape, loses its digits. */
const SHAPE: Range = ['a number from 1e-4 to 1e12', (shape) => shape >= 1e-4 && shape <= 1e12];
const BELOW_ONE: Range = ['a probability below 1', (q) => q < 1];
const COUNT: Range = ['a whole number, 1 or more', (n) => Number.isSafeInteger(n) && n >= 1];
const CORRELATION: Range = ['a number from 0 to 0.9999', (rho) => rho >= 0 && rho <= MOST_DEPENDENT];

export const FAMILIES: Record<string, Family> = {
  table: [['at', 'probabilities'], readTable],
  'bivariate-poisson': [
    ['alpha', 'beta', 'gamma'],
    ({ number }) =>
      bivariatePoissonLaw(
        number('alpha', POISSON_MEAN),
        number('beta', POISSON_MEAN),
        number('gamma', POISSON_MEAN),
      ),
  ],
  poisson: [['lambda'], ({ number }) => univariateLaw(poisson(number('lambda', POISSON_MEAN)))],
  geometric: [['p'], ({ probability }) => univariateLaw(geometric(probability('p', SUCCESS)))],
  'negative-binomial': [
    ['size', 'p'],
    ({ number, probability }) =>
      univariateLaw(negativeBinomial(number('size', SHAPE), probability('p', SUCCESS))),
  ],
  'discrete-weibull': [['q', 'scale', 'beta'], readDiscreteWeibull],
  'discrete-uniform': [['n'], ({ number }) => univariateLaw(discreteUniform(number('n', COUNT)))],
  exponential: [['mean'], ({ number }) => univariateLaw(exponential(number('mean', POSITIVE)))],
  weibull: [
    ['shape', 'scale'],
    ({ number }) => univariateLaw(weibull(number('shape', POSITIVE), number('scale', POSITIVE))),
  ],
  gamma: [
    ['shape', 'scale'],
    ({ number }) => univariateLaw(gamma(number('shape', SHAPE), number('scale', POSITIVE))),
  ],
  lognormal: [
    ['meanLog', 'sdLog'],
    ({ number }) => univariateLaw(lognormal(number('meanLog', ANY), number('sdLog', POSITIVE))),
  ],
  downton: [
    ['means', 'correlation'],
    ({ fields, place, number }) =>
      downtonLaw(
        parseVector(fields.means, `${place}.means`, POSITIVE, 2),
        number('correlation', CORRELATION),
      ),
  ],
  'usage-rate': [
    ['age', 'rate'],
    (reader) => usageRateLaw(readDensity(reader, 'age'), readDensity(reader, 'rate')),
  ],
  'accelerated-usage': [
    ['age', 'rate', 'reference', 'exponent'],
    (reader) =>
      usageRateLaw(
        readDensity(reader, 'age'),
        readDensity(reader, 'rate'),
        reader.number('reference', POSITIVE),
        reader.number('exponent', ANY),
      ),
  ],
  copula: [['copula', 'parameter', 'margins'], readCopula],
  independent: [['margins'], (reader) => independentLaw(readMargins(reader))],
  mixture: [['components', 'weights'], readMixture],
  marginal: [['sojourn', 'axes'], readMarginal],
};

function readTable({ fields, place, axes }: Reader): Law {
  const at = parseList(fields.at, `${place}.at`, (item, where) => {
    const point = parseVector(item, where, NOT_NEGATIVE, axes);
    axes = point.length;
    return point;
  });
  return tableLaw(at, parseWeights(fields.probabilities, `${place}.probabilities`, at.length));
}

function readDiscreteWeibull({ fields, place, number, probability }: Reader): Law {
  if (fields.scale === undefined) {
    return univariateLaw(discreteWeibull(probability('q', BELOW_ONE), number('beta', POSITIVE)));
  }
  if (fields.q !== undefined) {
    throw unexpected(`${place}.q`, fields.q, 'left out where scale is given', 'INVALID_MODEL');
  }
  return univariateLaw(scaledDiscreteWeibull(number('scale', POSITIVE), number('beta', POSITIVE)));
}

function readMargins({ fields, place, axes, inner }: Reader): Law[] {
  return parseList(fields.margins, `${place}.margins`, (item, where) => inner(item, where, 1), axes);
}

function readCopula(reader: Reader): Law {
  const { fields, place } = reader;
  const margins = readMargins(reader);
  return copulaLaw(parseCopula(fields.copula, fields.parameter, place, margins.length), margins);
}

function readDensity({ fields, place, inner }: Reader, key: string): Law {
  const law = inner(fields[key], `${place}.${key}`, 1);
  if (partsOf(law).every((part) => part.law.scalar?.family.continuous)) return law;
  const { family } = fields[key] as { family?: unknown };
  const expected = 'exponential, weibull, gamma, lognormal or a mixture of those alone';
  throw unexpected(`${place}.${key}.family`, family, expected, 'INVALID_MODEL');
}

function readMixture({ fields, place, axes, inner }: Reader): Law {
  const laws = parseList(fields.components, `${place}.components`, (item, where) => {
    const law = inner(item, where, axes);
    axes = law.continuous.length;
    return law;
  });
  const weights = parseWeights(fields.weights, `${place}.weights`, laws.length);
  return mixtureLaw(laws.map((law, i) => ({ weight: weights[i], law })));
}

function readMarginal({ fields, place, inner }: Reader): Law {
  const law = inner(fields.sojourn, `${place}.sojourn`, undefined);
  const axes = parseList(fields.axes, `${place}.axes`, (item, where) =>
    checkInteger(item, where, 0, law.continuous.length - 1, 'INVALID_MODEL'),
  );
  if (new Set(axes).size < axes.length)
    throw unexpected(`${place}.axes`, axes, 'without repeats', 'INVALID_MODEL');
  return law.marginal(axes);
}
