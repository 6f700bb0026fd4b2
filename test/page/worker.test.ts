// The page's numbers and warnings, from its worker's code with no browser.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fitRecords } from '../../src/page/worker/records.js';
import { solve } from '../../src/page/worker/solve.js';
import { jumpKey } from '../../src/report/jumps.js';
import { expectNear, renewal, workFolder } from '../cli/helpers.js';

/** The last part of each kind that a task sends, as one object. */
function partsOf(task, input) {
  const parts = {};
  task(input, (part) => Object.assign(parts, part));
  return parts;
}

const exponential = (mean) => ({ family: 'exponential', mean });
const limits = (months) => new Map([['months', months]]);

describe('a model that starts in a mix of states', () => {
  const model = {
    states: ['sound', 'weak', 'failed'],
    axes: ['months'],
    initial: { sound: 0.9, weak: 0.1 },
    transitions: [
      { from: 'sound', to: 'failed', probability: 1, sojourn: exponential(1000) },
      { from: 'weak', to: 'failed', probability: 1, sojourn: exponential(5) },
    ],
  };
  const [sound, weak] = [1000, 5].map((mean) => 1 - Math.exp(-10 / mean));

  it.each([
    [undefined, 0.9 * sound + 0.1 * weak],
    ['weak', weak],
  ])('is priced and forecast from the start %s', (initial, chance) => {
    const wish = { initial, limits: limits(10), units: 1, period: 10, periods: 1 };
    const { price, claims, figure } = partsOf(solve, { model, wish });
    const found = [price.value, claims.forecast.total[0], figure.layers[0].values.at(-1)];
    expectNear(found, [chance, chance, chance], 1e-4 * chance);
  });
});

it('says which jumps it took for claims, until they have costs', { tags: ['sweep'] }, () => {
  const model = {
    states: ['new', 'repaired'],
    axes: ['months'],
    transitions: [
      { from: 'new', to: 'repaired', probability: 1, sojourn: exponential(50) },
      { from: 'repaired', to: 'new', probability: 1, sojourn: exponential(20) },
    ],
  };
  const warningsOf = (costs) => partsOf(solve, { model, wish: { costs, periods: 1 } }).price.warnings;
  expect(warningsOf()).toEqual([expect.stringContaining('these jumps alone: new to repaired.')]);
  expect(warningsOf(new Map([[jumpKey(model.transitions[1]), 1]]))).toEqual([]);
});

it('warns of a yearly discount on a clock of months', { tags: ['sweep'] }, () => {
  const wish = { limits: limits(36), discount: '5%', periods: 1 };
  const { price } = partsOf(solve, { model: renewal(['months'], exponential(40)), wish });
  expect(price.warnings).toEqual([expect.stringContaining('60% a year')]);
});

it('does not pass a fit whose spells the check had to leave out', () => {
  const text = 'months,miles,failed\n5,,1\n,900,1\n7,400,1\n3,700,1\n9,1500,1\n4,200,1\n';
  const recipe = { clock1: 'months', clock2: 'miles', event: 'failed', family: 'independent' };
  expect(partsOf(fitRecords, { text, recipe, answered: [] }).check.outcome).toBe('incomplete');
});

describe('the page and the command', () => {
  const { command } = workFolder();
  const text = readFileSync('examples/data/engine-lives.csv', 'utf8');

  it.each([
    ['replace', 'replace'],
    ['minimal', 'minimal'],
    ['replace', 'minimal'],
    ['replace', 'none'],
  ])('agree on records read with %s and priced with %s', { tags: ['sweep'] }, async (read, repair) => {
    const recipe = { clock1: 'months', event: 'replaced', unit: 'unit', family: 'weibull', repair: read };
    const { fitted, check } = partsOf(fitRecords, { text, recipe, answered: [] });
    const wish = { limits: limits(150), repair, period: 12, periods: 2 };
    const { price, claims } = partsOf(solve, { model: fitted.model, wish, records: { text, recipe } });

    const reading = 'lives.csv --axes months --event replaced --unit unit';
    const terms = `--limits 150 --repair ${repair} --json`;
    const runs = [
      await command(`fit ${reading} --repair ${read} --family weibull -o model.json`),
      await command(`warranty model.json ${terms}`),
      await command(`forecast model.json ${reading} --period 12 --periods 2 ${terms}`),
    ];
    const [cost, forecast] = runs.slice(1).map(({ out }) => JSON.parse(out));
    const figuresOf = ({ value, interval }, { total }) => [value, interval.lower, interval.upper, ...total];
    expectNear(figuresOf(price, claims.forecast), figuresOf(cost, forecast), 1e-3);
    const said = runs.flatMap(({ err }) => err.match(/(?<=warning: ).*/g) ?? []);
    const shown = [fitted, check, price, claims.forecast].flatMap(({ warnings }) => warnings);
    expect(new Set(shown)).toEqual(new Set(said));
  });
});
