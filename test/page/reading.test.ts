// Propose and confirm: every file can be read rightly, and none is fitted before the user agrees.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { MACHINE, Visitor } from './visitor.js';

const file = (name) => readFileSync(`test/page/files/${name}`);
const opening = (name, contents = file(name)) => Visitor.opening(name, contents, []);

/** Weibull shapes and scales from R's survreg. Most of the files hold the same 24 lives. */
const LIVES = [1.68612, 1072.03];
const LIVES_BY_30 = [1.68612, 30 * 1072.03];
const WORDS = '24 units, 18 failed and 6 running';

async function expectFit(user, expected) {
  await user.press('Yes, fit it');
  const [clock] = user.result('read').clocks;
  await user.set('rounding', clock.name, '0');
  user.estimates.forEach((estimate, n) => expect(estimate / expected[n]).toBeCloseTo(1, 4));
}

/** Gives these roles, and takes away every other. */
async function giveRoles(user, roles) {
  for (const { heading } of user.app.results.survey.columns)
    await user.set('role', heading, roles[heading] ?? '');
}

it('says the reading in words, and fits nothing until it is confirmed', async () => {
  const user = await opening('two-fail-words.csv');
  expect(await user.settled()).toBe('asking');
  expect(user.text('reading')).toContain(`${WORDS}; life in Hours, 144 to 1,992.`);
  expect(user.text('answer') + user.text('fitting') + user.text('cost')).toBe('');
  expect(user.started).not.toContain('fit');
  await user.set('failed', 'Status', 'Leaked', false);
  expect(user.text('reading')).not.toContain(WORDS);
  await user.set('failed', 'Status', 'Leaked', true);
  await expectFit(user, LIVES);
  expect(await (await user.reopened()).settled()).toBe('done');
});

describe('a file that was once misread', () => {
  const plain = { Hours: 'clock1', Status: 'event' };

  it.each([
    ['year.csv', { Mileage: 'clock1', Status: 'event' }, LIVES_BY_30],
    ['actuations.csv', { Actuations: 'clock1', Status: 'event' }, LIVES_BY_30],
    ['dates-repairh.csv', { Installed: 'startDate', Removed: 'endDate', Status: 'event' }, LIVES],
    [
      'km-install.csv',
      { 'km at installation': 'origin1', 'km at removal': 'clock1', Status: 'event' },
      LIVES,
    ],
    ['int-fromh.csv', { 'From (h)': 'clock1', 'To (h)': 'upper1', Qty: 'count' }, [1.484768, 2182.004]],
    ['claimstatus.csv', { Hours: 'clock1', Failed: 'event' }, LIVES],
    ['count-nobearings.csv', { ...plain, 'No. of bearings': 'count' }, [2.035319, 11792.18]],
    [
      'lifetable.csv',
      { Hours: 'clock1', Failed: 'failures', Suspended: 'suspensions' },
      [2.535651, 862.0286],
    ],
    ['title.csv', { hours: 'clock1', status: 'event' }, LIVES],
    ['nohead-words.csv', { A: 'clock1', B: 'event' }, LIVES],
  ])('%s is read with the right roles', async (name, roles, expected) => {
    const user = await opening(name);
    await giveRoles(user, roles);
    await expectFit(user, expected);
  });

  it('inservice.csv is read with No for failed', async () => {
    const user = await opening('inservice.csv');
    await giveRoles(user, { Hours: 'clock1', 'In service status': 'event' });
    for (const value of ['Yes', 'No']) await user.set('failed', 'In service status', value, false);
    expect(Object.keys(user.marked)).toEqual(['failed In service status']);
    await user.set('failed', 'In service status', 'No', true);
    await expectFit(user, LIVES);
  });

  it('total.csv is read without its footer', async () => {
    const user = await opening('total.csv');
    expect(user.text('raw')).toContain('27Average800');
    await user.set('skip', '', '26 - 27');
    await expectFit(user, LIVES);
  });

  it('side-note.xlsx is read from its header', async () => {
    await expectFit(await opening('side-note.xlsx'), LIVES);
  });

  it('numbers-first.xlsx is read from its other sheet, and keeps the work on each', async () => {
    const user = await opening('numbers-first.xlsx');
    const [first, second] = user.app.results.survey.sheets;
    await user.set('sheet', second);
    await expectFit(user, LIVES);
    const { estimates } = user;
    expect(await user.set('sheet', first)).not.toBe('done');
    expect(await user.set('sheet', second)).toBe('done');
    expect(user.estimates).toEqual(estimates);
  });
});

it('asks again when the header is put on another line', async () => {
  const user = await opening('title.csv');
  expect(user.value('header', '')).toBe('4');
  await user.press('Yes, fit it');
  await user.set('header', '', '1');
  expect(user.control('role', 'Customer')).toBeDefined();
  expect(user.text('cost')).toBe('');
});

it('keeps what means failed with its column, in sight', async () => {
  const user = await opening('a.csv', 'hours,flag,failed\n10.5,0,1\n20.5,1,1\n30.5,0,0\n40.5,1,1');
  await giveRoles(user, { hours: 'clock1', flag: 'event' });
  await user.set('failed', 'flag', '0', true);
  await user.set('failed', 'flag', '1', false);
  expect(user.text('reading')).toContain('2 failed and 2 running');
  await user.set('role', 'failed', 'event');
  expect(user.text('reading')).toContain('3 failed and 1 running');
  expect(user.text('reading')).toContain('Not used: flag.');
});

it('reads left-censored codes, words for survivors, and only some rows', async () => {
  const user = await opening('a.csv', 'hours,code,plant\n10,1,A\n20,-1,A\n30,0,A\n40,1,B\n50,1,A');
  await giveRoles(user, { hours: 'clock1', code: 'event', plant: 'filter' });
  expect(Object.keys(user.marked)).toEqual(['failed code', 'kept plant']);
  await user.set('kept', 'plant', 'A', true);
  await user.set('failed', 'code', '1', true);
  await user.set('left', 'code', '-1', true);
  expect(user.text('reading')).toContain(
    '4 units, 3 failed and 1 running; life in hours, 10 to 50; only where plant is A.',
  );
  expect(user.result('read').first[1]).toMatchObject({ duration: [0], upper: [20] });
  await giveRoles(user, { hours: 'clock1', plant: 'to' });
  await user.set('unfailed', 'plant', 'A', true);
  expect(user.text('reading')).toContain('5 units, 1 failed (1 B) and 4 running');
});

it('lets the user say that several values mean running, as the warning asks', async () => {
  const user = await opening('a.csv', 'hours,status\n10,Failed\n20,Sold\n30,Stored\n40,Failed');
  await user.set('failed', 'status', 'Failed', true);
  for (const value of ['Sold', 'Stored']) await user.set('failed', 'status', value, false);
  expect(user.text('reading')).toContain('“Values that mean still running”');
  for (const value of ['Sold', 'Stored']) await user.set('unfailed', 'status', value, true);
  expect(user.text('reading')).toContain('2 failed and 2 running');
  expect(user.text('reading')).not.toContain('“Values that mean still running”');
});

it('leads from an ambiguous file to the option that settles it', async () => {
  const user = await opening('km.csv', 'km;failed\n1,234;1\n2,500;1\n4,100;0');
  expect(user.marked).toEqual({ 'option decimal': expect.stringContaining('“Decimal mark”') });
  await user.set('option', 'decimal', ',');
  expect(user.text('reading')).toContain('1.234 to 4.1');
});

it("offers the setting that the reader's warning asks for", async () => {
  const user = await opening('sum.csv', readFileSync('test/records/files/unlabelled-sum.csv'));
  await user.set('role', 'unit', '');
  expect(user.text('reading')).toContain('25 units');
  await user.press('Read it so');
  expect(user.text('reading')).toContain('24 units');
});

describe('a file that is offered', () => {
  it.each([
    ['cut.json', '{\n"states": [', 'cut.json, line 2'],
    ['package.json', '{ "name": "other" }', 'holds no model'],
    ['book.xlsx', 'PK\x03\x04', 'workbook'],
    ['empty.csv', '', ''],
    ['photo.png', readFileSync('docs/playground.png'), 'photo.png is not a model, a workbook or a CSV file'],
    [
      'letter.txt',
      'Dear Sir,\n\nThe pump failed again, sadly.\nPlease send another, soon.\n\nYours',
      'no column of numbers',
    ],
    ['news.html', '<!doctype html><p>1,2,3', 'no saved work'],
  ])('is refused in sight, and the open work stays: %s', async (name, contents, reason) => {
    const user = await Visitor.of(MACHINE, []);
    expect(await user.offer(name, contents)).toBe('done');
    expect(user.text('refusal')).toMatch(/^Not opened: /);
    expect(user.text('refusal')).toContain(reason);
    expect(user.app.works).toEqual([MACHINE]);
  });
});
