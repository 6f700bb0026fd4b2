// Seeded edits of whatever controls the page shows, with the library's own answer to what those controls then say.
// It serves with and without a browser. A control is { place, value, choices }, and `place` is the JSON of its key.
import { expect } from 'vitest';
import { fit, readSpells } from '../../src/fit/index.js';
import { MarkovRenewalChain, timeToFailure, warrantyCost } from '../../src/index.js';

export const RECORDS = `unit,months,miles,failed,flag
A,10.5,100.5,1,0\nA,25.5,260.5,1,1\nA,13.5,340.5,1,1\nA,40.5,110.5,0,1\nB,18.5,300.5,1,0\nB,37.5,620.5,1,1
B,12.5,200.5,0,0\nC,9.5,80.5,1,1\nC,30.5,250.5,1,0\nC,18.5,320.5,1,1\nC,45.5,180.5,0,1\nD,26.5,200.5,1,0\nD,20.5,90.5,0,1`;

/** The kinds of control that are edited, the same one twice for twice as often. */
const KINDS =
  'limit cost discount repair initial up at units running period model model role failed option'.split(' ');
const NAMES = ['fine', 'tired', 'off', 'in use'];

function randomFrom(seed) {
  let state = seed;
  return (list) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return list[Math.floor((state / 2 ** 32) * list.length)];
  };
}

function editOf({ place, value, choices }, pick) {
  const [kind, ...about] = JSON.parse(place);
  if (kind === 'option' && !['family', 'cure', 'proRata'].includes(about[0])) return undefined;
  if (typeof value === 'boolean') return !value;
  if (kind === 'role')
    return { months: 'clock1', miles: 'clock1', unit: pick(['', 'unit']) }[about[0]] ?? 'event';
  if (kind === 'option') return pick(['weibull', 'gamma', 'exponential']);
  if (choices) return kind === 'model' ? undefined : pick(choices);
  if (kind === 'model' && about.length === 0) {
    const state = /"states": \["(.*?)"/.exec(value)?.[1];
    return pick([value.replaceAll(`"${state}"`, `"${pick(NAMES)}"`), value.replace(':', '')]);
  }
  if (about[0] === 'states' || about[0] === 'axes') return pick(NAMES);
  if (kind === 'discount') return pick(['', '0.1%', '0.002', 'x']);
  const number = Number(value.replaceAll(',', '')) || 2;
  return pick([number / 2, number / 2, number * 1.5, number + 1, number + 2, '']).toString();
}

/**
 * Makes `count` edits. After two in a row that leave a mistake it takes them back, so that most have results to compare.
 * `page` has controls(), set(place, value) giving the state, and look(): see `expectLibrary`. `afresh` gives the
 * look() of the same document in a new page.
 */
export async function editAtRandom(page, afresh, { seed, count, every = 1 }) {
  const pick = randomFrom(seed);
  const tally = { priced: 0, mistaken: 0 };
  let undo = [];
  for (let made = 0; made < count;) {
    const kind = pick(KINDS);
    const control = pick((await page.controls()).filter(({ place }) => JSON.parse(place)[0] === kind));
    const value = control && editOf(control, pick);
    if (value === undefined) continue;
    const isSound = (await page.set(control.place, value)) === 'done';
    undo = isSound ? [] : [control, ...undo];
    const [controls, seen] = [await page.controls(), await page.look()];
    if (++made % every === 0 || undo.length === 1) await expectAfresh(seen, await afresh(), isSound);
    if (isSound) expectLibrary(controls, seen);
    tally[isSound ? 'priced' : 'mistaken']++;
    if (undo.length < 2) continue;
    for (const { place, value: before } of undo.splice(0)) {
      if ((await page.controls()).some((other) => other.place === place)) await page.set(place, before);
    }
  }
  return tally;
}

/** Beside a mistake a page that is opened afresh may have fewer panels, but no other answer and no other mistake first. */
function expectAfresh(seen, fresh, isSound) {
  if (isSound) return expect(seen).toEqual(fresh);
  expect([seen.price, seen.measures, seen.claims]).toEqual([fresh.price, fresh.measures, fresh.claims]);
  expect(seen.faults).toEqual(expect.arrayContaining(fresh.faults));
  expect(fresh.faults.length).toBeGreaterThan(0);
}

/** `seen` has the words of the panels `price`, `measures`, `claims`, `fit` and `answer`, and a list of `faults`. */
function expectLibrary(controls, seen) {
  const shown = new Map(controls.map(({ place, value }) => [place, value]));
  const at = (...parts) => shown.get(JSON.stringify(parts));
  const number = (text) => (text.endsWith('%') ? parseFloat(text) / 100 : Number(text.replaceAll(',', '')));
  const after = (text, words) => number(/^[\d,.]+?(e-\d+)?(?=95%| )/.exec(text.split(words)[1])[0]);
  const model = JSON.parse(at('model'));
  if (seen.fit !== '') {
    const column = (role) =>
      ['months', 'miles', 'failed', 'flag'].find((heading) => at('role', heading) === role);
    const eventValues = ['0', '1'].filter((value) => at('failed', column('event'), value));
    const spells = readSpells(RECORDS, { axes: [column('clock1')], event: column('event'), eventValues });
    expect(model.transitions).toEqual(
      fit(spells, { family: at('option', 'family'), cure: at('option', 'cure') }).model.transitions,
    );
  }

  const chain = new MarkovRenewalChain(model);
  const [clock] = model.axes;
  const initial = at('initial') || undefined;
  const { value } = warrantyCost(chain, {
    limits: number(at('limit', clock)),
    costs: model.transitions.map(({ from, to }) => ({ from, to, cost: number(at('cost', from, to)) })),
    discount: { rate: number(at('discount', clock)) },
    repair: at('repair'),
    proRata: at('option', 'proRata'),
    initial,
  });
  expect(Math.abs(after(seen.price, 'a unit') - value)).toBeLessThanOrEqual(1e-4 * value);
  const up = model.states.length > 1 ? model.states.filter((state) => at('up', state)) : undefined;
  if (up?.length === 0 || up?.length === model.states.length) return;
  const [mttf] = timeToFailure(chain, { up, initial }).mean;
  if (mttf === Infinity) return expect(seen.measures).toContain('(MTTF)∞');
  expect(Math.abs(after(seen.measures, '(MTTF)') - mttf)).toBeLessThanOrEqual(1e-4 * mttf);
}
