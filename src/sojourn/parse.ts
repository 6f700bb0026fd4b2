import { checkInteger, checkRecord, unknownName } from '../base/checks.js';
import { MarkovRenewalError, unexpected } from '../base/errors.js';
import { MAX_AXES, MAX_NESTING } from '../base/limits.js';
import { bivariatePoissonLaw } from './families/bivariate-poisson.js';
import { geometric } from './families/geometric.js';
import { independentLaw } from './families/independent.js';
import { mixtureLaw } from './families/mixture.js';
import { poisson } from './families/poisson.js';
import {
  ANY,
  NOT_NEGATIVE,
  parseList,
  parseNumber,
  parseProbability,
  parseVector,
  parseWeights,
  type Range,
} from './fields.js';
import type { Law } from './law.js';
import type { SojournModel } from './model.js';
import { shiftedLaw } from './shift.js';
import { tableLaw } from './table.js';
import { univariateLaw } from './univariate.js';

export { parseProbability } from './fields.js';
export { marginalSojourn } from './marginal-model.js';

/**
 * The law that `value` describes, which must be on `axes` clocks, and a copy of the model to save. The copy holds the
 * numbers as they were given, so it reopens to the same bits. There is none where a user's own object takes part.
 */
export function parseSojourn(
  value: unknown,
  place: string,
  axes: number,
): { law: Law; model: SojournModel | undefined } {
  const state = { isJson: true };
  const law = parseLaw(value, place, axes, 1, state);
  return { law, model: state.isJson ? (copyJson(value) as SojournModel) : undefined };
}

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

const FAMILIES: Record<string, Family> = {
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
  independent: [['margins'], (reader) => independentLaw(readMargins(reader))],
  mixture: [['components', 'weights'], readMixture],
  marginal: [['sojourn', 'axes'], readMarginal],
};

function parseLaw(
  value: unknown,
  place: string,
  axes: number | undefined,
  depth: number,
  state: { isJson: boolean },
): Law {
  if (depth > MAX_NESTING) {
    throw new MarkovRenewalError(
      'LIMIT_EXCEEDED',
      `${place} is a sojourn nested ${depth} deep, but the limit is ${MAX_NESTING}.`,
    );
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw unexpected(place, value, 'an object with a "family"', 'INVALID_MODEL');
  }
  const fields = value as Record<string, unknown>;
  const { family, description } = fields;
  if (typeof family !== 'string')
    throw unexpected(`${place}.family`, family, "a family's name", 'INVALID_MODEL');
  if (!Object.hasOwn(FAMILIES, family)) throw unknownName(place, 'family', family, Object.keys(FAMILIES));
  const [keys, build] = FAMILIES[family];
  checkRecord(fields, place, ['family', ...keys, 'shift', 'description'], 'INVALID_MODEL');
  if (description !== undefined && typeof description !== 'string') {
    throw unexpected(`${place}.description`, description, 'a string', 'INVALID_MODEL');
  }
  const law = build({
    fields,
    place,
    axes,
    number: (key, range) => parseNumber(fields[key], `${place}.${key}`, range),
    probability: (key, range) =>
      parseNumber(parseProbability(fields[key], `${place}.${key}`), `${place}.${key}`, range),
    inner: (item, where, count) => parseLaw(item, where, count, depth + 1, state),
  });
  checkAxes(law, place, axes);
  return fields.shift === undefined ? law : readShift(law, fields.shift, `${place}.shift`);
}

function checkAxes(law: Law, place: string, axes: number | undefined): Law {
  const found = law.continuous.length;
  if (axes === undefined ? found <= MAX_AXES : found === axes) return law;
  const hint = found === 1 ? '; the families "independent" and "copula" join one-clock laws' : '';
  throw new MarkovRenewalError(
    'SHAPE_MISMATCH',
    `${place} is a law on ${found} ${found === 1 ? 'axis' : 'axes'}, but must be on ${axes ?? `at most ${MAX_AXES}`}${hint}.`,
  );
}

function readShift(law: Law, value: unknown, place: string): Law {
  const shift = parseVector(value, place, ANY, law.continuous.length);
  shift.forEach((by, u) => {
    const least = by < 0 ? 0 - law.knots(u)[0] : by;
    if (by < least) {
      throw unexpected(
        `${place}[${u}]`,
        by,
        `${least} or more, so that no sojourn is negative`,
        'INVALID_MODEL',
      );
    }
  });
  return shiftedLaw(law, shift);
}

function readTable({ fields, place, axes }: Reader): Law {
  const at = parseList(fields.at, `${place}.at`, (item, where) => {
    const point = parseVector(item, where, NOT_NEGATIVE, axes);
    axes = point.length;
    return point;
  });
  return tableLaw(at, parseWeights(fields.probabilities, `${place}.probabilities`, at.length));
}

function readMargins({ fields, place, axes, inner }: Reader): Law[] {
  return parseList(fields.margins, `${place}.margins`, (item, where) => inner(item, where, 1), axes);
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

/** A deep copy of a checked model, without the keys that are undefined. */
function copyJson(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyJson);
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, copyJson(item)]));
}
