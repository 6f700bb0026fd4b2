// What the user typed stays, and nothing else does.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fileInPage, pageWith } from '../../src/formats/page-file.js';
import { pageFileOf, workOf } from '../../src/page/document/saved.js';
import { renewal } from '../cli/helpers.js';
import { ENGINES, MACHINE, numbersIn, PAPER, Visitor } from './visitor.js';

const exponential = (mean) => ({ family: 'exponential', mean });
const mttf = (user) => user.result('measures').mttf[0].value;
const editJson = (user, from, to) => user.set('model', user.value('model').replaceAll(from, to));
const LOG = `unit,months,miles,failed
A,10.5,100.5,1\nA,25.5,260.5,1\nA,33.5,340.5,1\nA,40.5,410.5,0\nB,18.5,300.5,1\nB,37.5,620.5,1\nB,42.5,700.5,0
C,9.5,80.5,1\nC,30.5,250.5,1\nC,38.5,320.5,1\nC,45.5,380.5,0\nD,26.5,200.5,1\nD,50.5,390.5,0`;

async function fitted(wanted) {
  const user = await Visitor.opening('log.csv', LOG, wanted);
  await user.set('role', 'miles', '');
  await user.press('Yes, fit it');
  return user;
}

describe("the model's JSON", () => {
  it('may rename a state, which stays up and keeps its costs', async () => {
    const user = await Visitor.of(MACHINE, ['price', 'measures']);
    const { price } = user;
    expect(mttf(user)).toBeCloseTo(94.5, 1);
    await editJson(user, '"good"', '"fine"');
    expect([user.price, user.value('cost', 'fine', 'failed'), user.value('up', 'fine')]).toEqual([
      price,
      '2000',
      true,
    ]);
    expect(mttf(user)).toBeCloseTo(94.5, 1);
    expect(user.text('warnings')).toBe('');
  });

  it('may rename one key by key, through blanks and repeats', async () => {
    const user = await Visitor.of(MACHINE, ['price']);
    const [text, price] = [user.value('model'), user.price];
    for (const name of ['', 'w', 'worn', 'worn in'])
      await user.set('model', text.replace('"good"', `"${name}"`));
    await editJson(user, '"good"', '"worn in"');
    expect(user.price).toBe(price);
  });

  it('may give the start', async () => {
    const user = await Visitor.of(MACHINE, ['measures']);
    const fromGood = mttf(user);
    await editJson(user, '"version": 1,', '"initial": "worn",');
    // From "worn": 0.6 (7.5 + that from "good") + 0.4 × 13.
    expect(mttf(user)).toBeCloseTo(0.6 * (7.5 + fromGood) + 0.4 * 13, 8);
  });

  it('keeps a typo, with its line, through other edits, Stop, Resume and saving', async () => {
    const user = await Visitor.of(MACHINE, ['price']);
    await editJson(user, '"p": 0.04', '"p" 0.05');
    const text = user.value('model');
    await user.set('limit', 'days', '90');
    user.app.setStopped(true);
    user.app.setStopped(false);
    for (const visit of [user, await user.reopened()]) {
      expect([await visit.settled(), visit.value('model'), visit.text('price')]).toEqual(['stale', text, '']);
      expect(visit.marked).toEqual({ model: expect.stringContaining('line 13') });
    }
  });

  it('has the line of a wrong value, which is marked in its field too', async () => {
    const user = await Visitor.of(MACHINE, []);
    await editJson(user, '"n": 14', '"n": -1');
    expect(user.marked).toEqual({
      'model transitions 2 sojourn n': expect.stringMatching(/^“n” is -1, but must be/),
      model: expect.stringMatching(/^Line 18: /),
    });
  });

  it('keeps its comments through an edit in a form', async () => {
    const text = `// From the test rig\n${JSON.stringify(renewal(['days'], exponential(4)))}`;
    const user = await Visitor.opening('rig.json', text, []);
    await user.set('model', 'transitions', '0', 'sojourn', 'mean', '5');
    expect(user.value('model')).toBe(text.replace('"mean":4', '"mean":5'));
  });
});

it('checks an edited model in place of the fit, and goes back to the fit', async () => {
  const user = await Visitor.of(ENGINES, ['check']);
  await user.set('role', 'miles', '');
  expect(user.text('fitting-tile')).toContain('No lack of fit found');
  await user.set('model', 'transitions', '0', 'sojourn', 'scale', '20');
  expect(user.text('fitting-tile')).toContain('Your edited modelMisses the records');
  expect(user.text('fit')).toBe('');
  await user.press('Go back to the fit');
  expect(user.text('fitting-tile')).toContain('No lack of fit found');
});

it('keeps a discount and a period with their clock', async () => {
  const user = await fitted(['price']);
  await user.set('discount', 'months', '0.5%');
  await user.set('period', 'months', '3');
  const { price } = user;
  await user.set('role', 'miles', 'clock1');
  expect([user.value('discount', 'miles'), user.value('period', 'miles')]).toEqual(['', '50']);
  expect(user.text('warnings')).toContain('“Discount” is not applied: it was given for months');
  await user.set('role', 'months', 'clock1');
  expect([user.price, user.value('period', 'months')]).toEqual([price, '3']);
});

it('does not carry terms in days over to months', async () => {
  const user = await Visitor.opening('dates.csv', readFileSync('test/records/files/start-end-dates.csv'), [
    'price',
  ]);
  await user.press('Yes, fit it');
  await user.set('period', 'days', '30');
  await user.set('excluding', 'days', '365');
  await user.set('limit', 'days', '730');
  await user.set('option', 'dateUnit', 'months');
  expect([user.value('period', 'months'), user.value('excluding', 'months')]).toEqual(['5', '']);
  for (const term of ['Limit', 'Period', 'Extension'])
    expect(user.text('warnings')).toContain(`“${term}” is not applied: it was given for days`);
});

it('reopens with a blank limit marked, to be corrected', async () => {
  const user = await Visitor.opening('life.json', renewal(['days'], exponential(4)), ['price']);
  await user.set('limit', 'days', '');
  const again = await user.reopened();
  expect(again.marked).toEqual({ 'limit days': 'Type a number above 0, or “no limit”.' });
  await again.set('limit', 'days', '10');
  expect(again.price).toBeCloseTo(2.5, 4);
});

it('prices the repair of the records, after saving too', async () => {
  const user = await (await fitted(['price'])).reopened();
  await user.set('option', 'cumulative', true);
  await user.set('option', 'repair', 'minimal');
  await user.set('limit', 'months', '60');
  const [shape, scale] = user.estimates;
  expect(user.price).toBeCloseTo((60 / scale) ** shape, 4);
});

it('lets a mistake hold up only what rests on it, and marks every one', async () => {
  const user = await Visitor.of(PAPER, ['price']);
  const { price } = user;
  await user.set('units', '');
  await user.set('periods', '2.5');
  expect([Object.keys(user.marked), user.price]).toEqual([['units', 'periods'], price]);
});

it.each([
  [['limit', 't1'], '250.000', '250.000 can be read in two ways: type 250 or 250,000.'],
  [['limit', 't2'], '3,2', '“3,2” is not a number above 0'],
  [['cost', '1', '2'], '1e999', '“1e999” is not a number'],
  [['model', 'transitions', '2', 'sojourn', 'alpha'], '-1', '“alpha” is -1, but must be'],
  [['model', 'transitions', '0', 'sojourn', 'beta'], '1.500', 'type 1.5 or 1,500'],
  [['model', 'transitions', '1', 'probability'], '0.5', 'from "1" sum to 0.8333'],
])('marks %j for %s, and gives no price', async (parts, text, message) => {
  const user = await Visitor.of(PAPER, ['price']);
  expect(await user.set(...parts, text)).toBe('stale');
  expect(user.marked[parts.join(' ')]).toContain(message);
  expect(user.text('price')).toBe('');
  expect(numbersIn(user.text('cost-tile'))).toEqual([]);
});

it('keeps the work on each file while another is open, and opens a saved page beside it', async () => {
  const user = await Visitor.of(MACHINE, ['price']);
  await user.set('limit', 'days', '77');
  const page = pageWith(
    '<!doctype html><script type="application/json" id="opened">null</script>',
    pageFileOf(user.app.work),
  );
  await user.set('limit', 'days', '88');
  await user.offer('mailed.html', page);
  expect(user.value('limit', 'days')).toBe('77');
  user.app.show(0);
  await user.settled();
  expect(user.value('limit', 'days')).toBe('88');
});

it('fits once, whatever terms are typed', async () => {
  const user = await fitted(['price']);
  await user.set('limit', 'months', '12');
  await user.set('cost', 'working', 'working', '900');
  expect(user.started.filter((task) => task === 'fit')).toHaveLength(1);
});

// These keys are in saved pages, so each must go on meaning what it does here.
it('opens a page whose choices are entries', async () => {
  const entries = {
    '["confirmed",""]': 'yes',
    '["header",""]': '2',
    '["skip",""]': '7',
    '["role","a"]': 'clock1',
    '["role","b"]': 'event',
    '["role","c"]': 'filter',
    '["failed","b"]': '["x"]',
    '["kept","c"]': '["in"]',
    '["option","family"]': 'exponential',
    '["rounding","a"]': '0',
    '["limit","a"]': '1,000',
    '["excluding","a"]': '400',
    '["cost","working","working"]': '3',
    '["discount","a"]': '0.1%',
    '["repair"]': 'none',
  };
  const bytes = new TextEncoder().encode('Rig,2,\na,b,c\n100,x,in\n300,y,in\n100,x,in\n7,x,out\n9,x,in');
  const user = await Visitor.of(workOf({ name: 'a.csv', bytes, choices: JSON.stringify({ entries }) }), [
    'price',
  ]);
  // A first failure at a rate of 0.004, between 400 and 1,000, discounted at 0.001.
  expect(user.price).toBeCloseTo(3 * 0.8 * (Math.exp(-2) - Math.exp(-5)), 4);
});

describe('a page that the release before saved', () => {
  /** What each page held, and showed. */
  const pages = JSON.parse(readFileSync('test/page/files/saved-ef6bf4b.json', 'utf8'));

  it.each(pages)('opens whole: $about', { tags: ['sweep'] }, async ({ opened, price, forecast }) => {
    const user = await Visitor.of(workOf(fileInPage(JSON.stringify(opened))), ['price', 'forecast']);
    if (forecast === '') return expect(Object.keys(user.marked)).toEqual(['rounding Hours']);
    expect(await user.settled()).toBe('done');
    expect(user.price / numbersIn(price)[0]).toBeCloseTo(1, 3);
    expect(user.result('forecast').forecast.total.at(-1) / numbersIn(forecast)[0]).toBeCloseTo(1, 2);
  });
});
