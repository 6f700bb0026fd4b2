import Ajv from 'ajv';
import { readdirSync, readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain, MarkovRenewalError } from '../../src/index.js';
import { FAMILIES } from '../../src/sojourn/catalogue.js';
import { renewal, twoStates } from '../cli/helpers.js';
import { withFamilies } from './family-schema.js';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const schema = readJson('model.schema.json');
let validate;
const fitsSchema = (model) => (validate ??= new Ajv({ strictTypes: true }).compile(schema))(model);

/** The library's reason to refuse a model, if it has one. */
function refusalOf(model) {
  try {
    new MarkovRenewalChain(model);
  } catch (error) {
    if (!(error instanceof MarkovRenewalError)) throw error;
    return error.message;
  }
}

const weibull = { family: 'weibull', shape: 2, scale: 3 };
const downton = { family: 'downton', means: [1, 2], correlation: 0.5 };
const copula = (name) => ({
  family: 'copula',
  copula: name,
  parameter: name === 'gumbel' ? 2 : 0.5,
  margins: [weibull, weibull],
});
const ONE_CLOCK = [
  { family: 'table', at: [1, 2], probabilities: [0.5, '1/2'] },
  { family: 'poisson', lambda: 2 },
  { family: 'geometric', p: 0.5 },
  { family: 'negative-binomial', size: 2, p: 0.5 },
  { family: 'discrete-weibull', q: 0.5, beta: 2 },
  { family: 'discrete-weibull', scale: 5, beta: 2 },
  { family: 'discrete-uniform', n: 3 },
  { family: 'exponential', mean: 2 },
  weibull,
  { family: 'gamma', shape: 2, scale: 3 },
  { family: 'lognormal', meanLog: 1, sdLog: 0.5 },
  { family: 'loglogistic', shape: 2, scale: 3, cure: 0.25 },
  { family: 'generalized-gamma', mu: 1, sigma: 0.5, q: -1 },
  { family: 'mixture', components: [weibull, weibull], weights: [0.25, 0.75] },
  { family: 'marginal', sojourn: downton, axes: [1] },
];
const TWO_CLOCKS = [
  { family: 'table', at: [[1, 2]], probabilities: [1] },
  { family: 'bivariate-poisson', alpha: 1, beta: 2, gamma: 3 },
  downton,
  { family: 'usage-rate', age: weibull, rate: weibull },
  { family: 'accelerated-usage', age: weibull, rate: weibull, reference: 2, exponent: 0.5 },
  { family: 'independent', margins: [weibull, weibull] },
  ...['clayton', 'frank', 'gumbel', 'gaussian'].map(copula),
];
const MODELS = [
  ...ONE_CLOCK.map((law) => [law.family, renewal(['a'], { ...law, shift: 1, description: 'A law' })]),
  ...TWO_CLOCKS.map((law) => [law.copula ?? law.family, renewal(['a', 'b'], { ...law, shift: [1, 1] })]),
  [
    'every key',
    {
      ...twoStates(),
      $schema: 'model.schema.json',
      version: 1,
      description: 'A pump',
      axes: [{ name: 'days', step: 1 }],
      initial: { up: 0.5, down: '1/2' },
      repair: 'replace',
      usageRate: 'per-life',
      uncertainty: { blocks: [] },
    },
  ],
  ['a race', { states: ['a'], axes: ['t'], transitions: [{ from: 'a', to: 'a', after: weibull }] }],
];

const NUMBERS = [-501, -500, -1, -0.9999, 0, 1e-5, 1e-4, 0.5, 0.9999, 1, 1.5, 2, 500, 501, 1e12, 1e13];
const OTHERS = [null, true, '', 'x', '0.5', '1/2', ' 1 / 2 ', '0/1', '1/0', '3/2', [], [1], ['x'], [[1]], {}];

/** Each model that differs from `value` in one place: a key dropped or added, or a value replaced. */
function* mutants(value) {
  yield* [...NUMBERS, ...OTHERS];
  if (typeof value !== 'object') return;
  if (!Array.isArray(value)) yield { ...value, stray: 1 };
  for (const key of Object.keys(value)) {
    const others = Object.entries(value).filter(([other]) => other !== key);
    yield Array.isArray(value) ? others.map(([, item]) => item) : Object.fromEntries(others);
    for (const mutant of mutants(value[key])) {
      yield Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: mutant });
    }
  }
}

/** What a schema cannot see: how one value relates to another, and the value of a fraction. */
const BEYOND_A_SCHEMA = [
  /has the unknown state/,
  /must sum to 1/,
  /is a distribution on \d axes/,
  /(shift|at\[\d\]|margins|probabilities|weights) is \[.+\], but must be an array of length/,
  /(shift|at\[\d\]) is -?\d[^,]*, but must be an array/,
  /so that no sojourn is negative/,
  /sojourn\.axes\[0\] is 2, but/,
  /is "(1\/0|3\/2)", but/,
];
const isBeyondSchema = (refusal, model) =>
  BEYOND_A_SCHEMA.some((pattern) => pattern.test(refusal)) ||
  (/\.p is 0, but/.test(refusal) && JSON.stringify(model).includes('"p":"0/1"'));

describe('the JSON Schema', () => {
  it("is what the families declare; vitest's --update writes it anew", async () => {
    const options = { ...(await resolveConfig('model.schema.json')), parser: 'json' };
    const text = await format(JSON.stringify(withFamilies(schema, FAMILIES)), options);
    await expect(text).toMatchFileSnapshot('../../model.schema.json');
  });

  it('has a model here for each family', () => {
    const tried = new Set([...ONE_CLOCK, ...TWO_CLOCKS].map(({ family }) => family));
    expect([...tried].sort()).toEqual(FAMILIES.map(({ name }) => name).sort());
  });

  it.each(readdirSync('examples/models'))('accepts %s, as it is and as the library writes it', (name) => {
    const model = readJson(`examples/models/${name}`);
    const chain = new MarkovRenewalChain(model);
    for (const form of [model, chain.toJSON(), chain.marginal(0).toJSON()])
      expect(fitsSchema(form)).toBe(true);
  });

  it.each(MODELS)('agrees with the library on every small change to a model of %s', (_, model) => {
    expect([fitsSchema(model), refusalOf(model)]).toEqual([true, undefined]);
    const disputes = new Set();
    for (const mutant of mutants(model)) {
      const refusal = refusalOf(mutant);
      if (!fitsSchema(mutant)) {
        if (refusal === undefined) disputes.add(`Only the library accepts ${JSON.stringify(mutant)}`);
      } else if (refusal !== undefined && !isBeyondSchema(refusal, mutant)) disputes.add(refusal);
    }
    expect([...disputes]).toEqual([]);
  });
});
