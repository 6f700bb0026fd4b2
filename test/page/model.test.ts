// A model built by forms, and the answers for one, against closed forms.
import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain } from '../../src/index.js';
import { exampleLaw, familiesOn } from '../../src/page/document/laws.js';
import { NEW_MODEL } from '../../src/page/examples.js';
import { stateDiagram } from '../../src/page/view/diagram.js';
import { tagsIn } from '../../src/page/view/nodes.js';
import { expectNear, renewal } from '../cli/helpers.js';
import { textOf, Visitor } from './visitor.js';

const exponential = (mean) => ({ family: 'exponential', mean });
const transition = (user, n, ...args) => user.set('model', 'transitions', String(n), ...args);
/** 2000 Γ(1 + 1 / 1.5). */
const PUMP_MTTF = 1805.4906;

it("builds the manual's pump from a new model", async () => {
  const user = await Visitor.of(NEW_MODEL, ['measures']);
  await user.set('model', 'states', '0', 'running');
  for (const name of ['', 'running', 'repair']) await user.set('model', 'states', '1', name);
  await transition(user, 0, 'sojourn', 'shape', '1.5');
  await transition(user, 0, 'sojourn', 'scale', '2,000');
  await transition(user, 1, 'sojourn', 'mean', '8');
  await user.press('Add a state');
  await user.set('model', 'states', '2', 'bench');
  await user.press('Add a transition from running');
  await transition(user, 2, 'probability', '1/5');
  expect(await user.settled()).toBe('stale');
  await transition(user, 0, 'probability', '0.8');
  await user.press('Add a transition from bench');
  await transition(user, 3, 'sojourn', 'family', 'gamma');
  await transition(user, 3, 'sojourn', 'shape', '4');
  await transition(user, 3, 'sojourn', 'scale', '30');

  // Nothing says that a unit on the bench is down, and the page says so wherever that matters.
  for (const id of ['warnings', 'reliability'])
    expect(user.text(id)).toContain('It is a guess that “bench” is up.');
  expect(user.text('reliability-tile')).toContain('guessed up states');
  await user.set('up', 'bench', false);
  expect(user.text('warnings') + user.text('reliability')).not.toContain('It is a guess');
  const { mttf, steady } = user.result('measures');
  expectNear([mttf[0].value], [PUMP_MTTF], 1e-3);
  expectNear([steady[0].value], [PUMP_MTTF / (PUMP_MTTF + 0.8 * 8 + 0.2 * 120)], 1e-8);

  await user.press('Remove the state bench');
  await user.press('Download the model');
  const { states, transitions } = JSON.parse(user.downloads.get('model.json'));
  expect([states, transitions.map(({ probability }) => probability)]).toEqual([
    ['running', 'repair'],
    [1, 1],
  ]);
});

it('has availability at a time that is typed', async () => {
  const user = await Visitor.of(NEW_MODEL, ['measures']);
  await transition(user, 0, 'sojourn', 'family', 'exponential');
  await transition(user, 0, 'sojourn', 'mean', '40');
  await user.set('at', 'hours', '7');
  const { availability, reliability, b10 } = user.result('measures');
  const expected = [0.8 + 0.2 * Math.exp(-7 / 8), Math.exp(-7 / 40), -40 * Math.log(0.9)];
  expectNear([availability.value, reliability.value, b10[0].value], expected, 1e-4);
  expect(user.text('measures')).toContain('Availability at 7 hours0.88337');
});

it('adds and removes a clock, and makes a race', async () => {
  const user = await Visitor.of(NEW_MODEL, ['measures']);
  const before = user.result('describe').model;
  await user.set('limit', 'hours', '77');
  await user.set('model', 'axes', '0', 'days');
  expect(user.value('limit', 'days')).toBe('77');
  expect(await user.press('Add a clock')).toBe('done');
  expect(user.result('measures').mttf).toHaveLength(2);
  await user.press('Remove the clock clock 2');
  expect(user.result('describe').model.transitions).toEqual(before.transitions);
  await user.press('Add a transition from working');
  await transition(user, 2, 'to', 'failed');
  await user.set('model', 'states', '0', 'race', true);
  // The earlier of two Weibull lives of shape 2.
  expectNear([user.result('measures').mttf[0].value], [(1000 / Math.SQRT2) * 0.886226925], 1e-4);
});

it.each([1, 2, 3])('starts every family on %i clocks with values that the library takes', (clocks) => {
  expect(familiesOn(clocks).length).toBeGreaterThan(3);
  for (const family of familiesOn(clocks)) {
    const chain = new MarkovRenewalChain(
      renewal(['a', 'b', 'c'].slice(0, clocks), exampleLaw(family, clocks)),
    );
    expect(chain.toJSON().transitions[0].sojourn.family).toBe(family);
  }
});

it('draws 20 states with their whole names, none over another', () => {
  const states = Array.from({ length: 20 }, (_, n) => `awaiting spare ${n + 1}`);
  const tags = tagsIn(stateDiagram({ states, axes: ['t'], transitions: [] }, states[0], states));
  expect(tags.filter(({ tag }) => tag === 'text').map(textOf)).toEqual(states);
  const boxes = tags.filter(({ tag }) => tag === 'rect').map(({ attributes }) => attributes);
  const overlap = (a, b) =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
});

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
    ['', 0.9 * sound + 0.1 * weak],
    ['weak', weak],
  ])('is priced, forecast and drawn from the start "%s"', { tags: ['sweep'] }, async (initial, chance) => {
    const user = await Visitor.opening('mix.json', model, ['price', 'forecast', 'surface', 'measures', 'G']);
    await user.set('limit', 'months', '10');
    await user.set('initial', initial);
    await user.set('open', 'explore', true);
    const found = [
      user.price,
      user.result('forecast').forecast.total.at(-1) / 1000,
      user.result('surface').layers[0].values.at(-1),
      user.result('G').layers[2].values.at(-1),
      1 - user.result('measures').reliability.value,
    ];
    expectNear(found, Array(5).fill(chance), 1e-4 * chance);
  });

  it('says which costs are guesses until they are typed or agreed to', async () => {
    const user = await Visitor.opening('mix.json', model, ['price']);
    await user.set('cost', 'sound', 'failed', '900');
    for (const id of ['warnings', 'cost', 'forecast'])
      expect(user.text(id)).toContain('These costs are guesses: 1 for weak → failed.');
    expect(user.text('cost-tile')).toContain('guessed costs');
    await user.press('That is right', 1);
    expect(user.text('answer')).not.toMatch(/costs are guesses|guessed costs/);
  });
});

describe('failure modes', () => {
  /** In 1,000 hours at risk, three seals and one bearing failed. */
  const RECORDS =
    'hours,mode,failed\n100.5,seal,1\n149.5,seal,1\n200.5,seal,1\n249.5,bearing,1\n140.5,,0\n159.5,,0';
  async function fitted(wanted) {
    const user = await Visitor.opening('modes.csv', RECORDS, wanted);
    await user.press('Yes, fit it');
    await user.set('option', 'family', 'exponential');
    await user.set('limit', 'hours', '500');
    return user;
  }

  it('are priced under each kind of repair', async () => {
    const user = await fitted(['price']);
    expect(user.text('price')).toContain('replaced: as good as new');
    for (const [repair, claims] of [
      ['replace', 2],
      ['minimal', 2],
      ['none', 1 - Math.exp(-2)],
    ]) {
      await user.set('repair', repair);
      expectNear([user.price], [claims], 1e-4);
    }
    await user.set('repair', 'replace');
    await user.set('option', 'renewing', true);
    expectNear([user.price], [Math.expm1(2)], 1e-3);
  });

  it(
    'have their own costs, an interval, and new units beside those of the records',
    { tags: ['sweep'] },
    async () => {
      const user = await fitted(['price', 'interval', 'forecast']);
      await user.set('period', 'hours', '100');
      await user.set('periods', '2');
      await user.set('units', '10');
      await user.set('sales', '5');
      // The logarithm of a rate from four failures has a standard error of 1/2.
      const { lower, upper } = user.result('interval');
      expectNear([lower, upper], [2 / Math.exp(0.98), 2 * Math.exp(0.98)], 0.01);
      await user.set('option', 'likelihoodInterval', true);
      expect(user.result('interval').lower).toBeLessThan(lower);
      await user.set('cost', 'working', 'bearing', '7');
      expectNear([user.price], [500 * (0.003 + 7 * 0.001)], 1e-3);
      expectNear(user.result('forecast').forecast.total, [12, 29], 0.01);
    },
  );
});

it('prices further terms, and the total of a batch', async () => {
  // Claims come at a rate of 1 in 40 months, so their number in a cover of 20 is Poisson with a mean of 1/2.
  const user = await Visitor.opening('life.json', renewal(['months'], exponential(40)), ['price', 'reserve']);
  await user.set('limit', 'months', 20);
  await user.set('cost', 'working', 'working', 100);
  await user.set('batch', 2);
  await user.set('open', 'reserve', true);
  expect(user.result('reserve').quantiles.map(({ value }) => value)).toEqual([100, 200, 300, 400]);
  for (const [parts, on, off, cost, words] of [
    [['option', 'proRata'], true, false, 25, 'Within 20 months; pro rata'],
    [['option', 'renewing'], true, false, 100 * Math.expm1(0.5), 'Within 20 months; renewing'],
    [['excluding', 'months'], 12, '', 20, 'Within 20 months, beyond 12 months'],
  ]) {
    await user.set(...parts, on);
    expectNear([user.price], [cost], 1e-3);
    expect(user.text('cost-tile')).toContain(words);
    await user.set(...parts, off);
  }
});

it('forecasts new units, today and in each later period', async () => {
  const user = await Visitor.opening('life.json', renewal(['months'], exponential(40)), ['forecast']);
  await user.set('periods', 2);
  await user.set('period', 'months', 4);
  await user.set('sales', 500);
  expectNear(user.result('forecast').forecast.total, [100, 250], 0.05);
});

it('warns of a yearly discount on a clock of months', async () => {
  const user = await Visitor.opening('life.json', renewal(['months'], exponential(40)), ['price']);
  await user.set('discount', 'months', '5%');
  expect(user.text('warnings')).toContain('60% a year');
  await user.set('limit', 'months', 'no limit');
  expectNear([user.price], [1 / 40 / 0.05], 1e-4);
});
