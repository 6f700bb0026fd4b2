import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readSpells } from '../../src/records/index.js';
import { sampleColumns } from '../../src/report/guess-columns.js';
import { doubtIn } from '../../src/report/guess-doubts.js';
import { fittingOf, patchRecipe, readingOf } from '../../src/report/guess-recipe.js';
import { guessRecipe } from '../../src/report/guess.js';

const kept = (name) => readFileSync(`test/records/files/${name}`, 'utf8').replaceAll('\r', '');

/** The options for a file, and the questions on the way there, each given its first answer. */
function settle(text) {
  const { recipe, doubts } = guessRecipe(sampleColumns(text));
  const asked = [];
  const sentences = () => {
    try {
      return readSpells(text, readingOf(recipe)).warnings;
    } catch (error) {
      return [error.message];
    }
  };
  for (
    let doubt;
    (doubt = doubts[asked.length] ?? doubtIn(sentences(), recipe, asked));
    asked.push(doubt.id)
  ) {
    patchRecipe(recipe, doubt.answers[0].patch);
  }
  return [readingOf(recipe), asked];
}

const HOURS = { axes: ['hours'], event: 'status' };
const MONTHLY = { unit: 'unit', date: 'date', lastSpell: 'drop' };

describe('the roles of columns', () => {
  it.each([
    ['reference.csv', HOURS, []],
    ['status-F-S.csv', HOURS, []],
    ['status-Failed-Suspended.csv', HOURS, []],
    ['duration-h-mm.csv', HOURS, []],
    ['r-write-table.txt', HOURS, []],
    ['quantity.csv', { ...HOURS, count: 'Quantity' }, []],
    ['units-in-cells.csv', { axes: ['km'], event: 'status' }, []],
    ['weibullpp.csv', { axes: ['State End Time'], event: 'State F or S' }, []],
    ['start-end-dates.csv', { dates: ['installed', 'removed'], event: 'status', unit: 'unit' }, []],
    ['intervals.csv', { axes: ['lo'], upper: ['hi'] }, []],
    ['no-miles.csv', { axes: ['months', 'miles'], event: 'claim' }, []],
    ['path-blank-cells.csv', { layout: 'path', state: 'weather' }, []],
    ['status-1-2.csv', { ...HOURS, eventValues: ['1'] }, ['status']],
    ['status-F-T.csv', { ...HOURS, eventValues: ['T'] }, ['status']],
    ['censor-means-failed.csv', { axes: ['Hours'], event: 'Censor', eventValues: ['1'] }, ['status']],
    ['unlabelled-sum.csv', { axes: ['hours'] }, ['sum']],
    ['date-mmm-yy.csv', MONTHLY, ['log-end']],
    ['log-newest-first.csv', MONTHLY, ['log-end']],
    [
      'at-risk.csv',
      { layout: 'at-risk', unit: 'id', from: 'from', to: 'to', axes: ['time'], event: 'status' },
      ['at-risk'],
    ],
    ['late-entry-log.csv', { unit: 'asset', state: 'state', axes: ['age'], entry: ['age'] }, ['late-start']],
    ['visits.csv', { layout: 'path', unit: 'subject', state: 'state' }, ['log-end', 'panel']],
  ])('in %s', (name, options, asked) => expect(settle(kept(name))).toEqual([options, asked]));

  it.each([
    [
      'a serial number beside the clocks',
      'bus,engine,start,months,miles,replaced\n71,1,1977-03,47,166100,1\n71,2,1981-02,12,21925,0\n72,1,1977-03,44,153400,0\n73,1,1977-05,9,900,0',
      { unit: 'bus', axes: ['months', 'miles'], event: 'replaced' },
      [],
    ],
    [
      'a clock with no telling name',
      'dis,mileage,status\n424,6674,1\n646,NA,0',
      { axes: ['dis', 'mileage'], event: 'status' },
      ['clocks'],
    ],
    [
      'a status in another language',
      'hours,zustand\n1,kaputt\n2,heil\n3,kaputt\n4,heil\n6,heil',
      { axes: ['hours'], event: 'zustand', eventValues: ['kaputt'] },
      ['status'],
    ],
    [
      'a column that says censored',
      'hours;Censored\n1,5;1\n2;0',
      { axes: ['hours'], censored: 'Censored' },
      [],
    ],
    [
      'counts that may be something else',
      'L,R,n\nNA,186,5\n186,NA,73',
      { axes: ['L'], upper: ['R'], count: 'n' },
      ['count'],
    ],
    [
      'entry ages',
      'time,event,entry\n34.3,1,34\n45.1,0,0',
      { axes: ['time'], event: 'event', entry: ['entry'] },
      [],
    ],
    [
      'failure modes',
      'distance,failure_mode\n67,seal\n69,censored',
      { axes: ['distance'], to: 'failure_mode' },
      [],
    ],
    [
      'a Nevada chart',
      'month,shipped,Jul,Aug\nJun,100,3,3\nJul,140,,2',
      { layout: 'nevada', count: 'shipped', axes: ['months'] },
      [],
    ],
    [
      'readings that run on',
      'id,days,status\nA,1,1\nA,5,1\nA,7,0\nB,2,1\nB,4,1\nB,9,0',
      { unit: 'id', axes: ['days'], event: 'status', cumulative: true },
      ['cumulative'],
    ],
    [
      'equal states at the end',
      'id,from,to,time\n1,a,b,5\n1,b,b,2\n2,a,a,3',
      { unit: 'id', from: 'from', to: 'to', axes: ['time'], sameState: 'censored' },
      ['same-state'],
    ],
    [
      'a word for the end',
      'from,to,time\na,b,5\nb,Suspended,2',
      { from: 'from', to: 'to', axes: ['time'], end: 'Suspended' },
      ['end'],
    ],
    [
      'a log of unnamed units',
      'site,date\nN,2020-01-01\nN,2020-02-01\nS,2020-01-05\nS,2020-03-01',
      { ...MONTHLY, unit: 'site' },
      ['unit', 'log-end'],
    ],
  ])('with %s', (_, text, options, asked) => expect(settle(text)).toEqual([options, asked]));
});

describe('a recipe', () => {
  it('gives a column one role', () => {
    const recipe = { clock1: 'a', clock2: 'b', end: 'b' };
    patchRecipe(recipe, { clock1: 'b' });
    expect(recipe).toEqual({ clock1: 'b', end: 'b' });
  });

  it('reads lists of numbers as people type them', () => {
    expect(fittingOf({ limits: '36; 60,000', rounding: '0' })).toEqual({ limits: [36, 60_000], rounding: 0 });
    expect(fittingOf({ limits: '36, no limit' })).toEqual({ limits: [36, Infinity] });
    expect(fittingOf({ limits: '60,000', rounding: '1,000' })).toEqual({ limits: [60_000], rounding: 1000 });
    expect(fittingOf({ limits: '36, 60,000' })).toEqual({ limits: [36, 60_000] });
    expect(() => fittingOf({ rounding: '0,5' })).toThrow(/^options\.rounding is "0,5".*semicolons/);
  });
});
