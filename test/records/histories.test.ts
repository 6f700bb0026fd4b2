import { expect, test } from 'vitest';
import { historiesOf, spellsOfUnit } from '../../src/records/histories.js';

const failed = (unit, duration, more = {}) => ({ from: 'up', to: 'up', unit, duration, ...more });
const running = (unit, duration, more = {}) => ({ ...failed(unit, duration, more), to: null });
const lists = (columns) => columns.map((column) => [...column]);

test('lays the lives of each unit end to end, wherever its spells stand', () => {
  const spells = [
    failed('a', [2, 20], { entry: [1, 5] }),
    failed('b', [3, NaN], { count: 2 }),
    running(undefined, [9, 90], { count: 40 }),
    failed('a', [4, 40], { upper: [5, 40] }),
    running('b', [1, 10]),
    running('a', [1, 10]),
  ];
  const histories = historiesOf(spells, 2, {});
  expect(spellsOfUnit(histories, 0)).toEqual([0, 3, 5]);
  expect([...histories.previous]).toEqual([-1, -1, -1, 0, 1, 3]);
  expect([...histories.last]).toEqual([5, 4, 2]);
  expect(lists(histories.began)).toEqual([
    [0, 0, 0, 2, 6, 6],
    [0, 0, 0, 20, NaN, 60],
  ]);
  expect([...histories.beganSlack[0]]).toEqual([0, 0, 0, 0, 0, 1]);
  expect(lists(histories.total)).toEqual([
    [7, 7, 9],
    [70, NaN, 90],
  ]);
  expect([...histories.jumpsBefore]).toEqual([0, 0, 0, 1, 2, 2]);
  expect([...histories.jumps]).toEqual([2, 2, 0]);
  expect([...histories.copies]).toEqual([1, 1, 40]);
});

test('keeps one life through minimal repairs, and through a gap in observation', () => {
  const repaired = [
    failed('a', [3]),
    failed('a', [3], { entry: [3], count: 2 }),
    running('a', [8], { entry: [3] }),
  ];
  const minimal = historiesOf(repaired, 1, { repair: 'minimal' });
  expect(lists([...minimal.began, ...minimal.total, minimal.jumps])).toEqual([[0, 0, 0], [8], [3]]);

  const gapped = historiesOf([failed('a', [2]), running('a', [3]), running('a', [9], { entry: [5] })], 1, {});
  expect(lists([...gapped.began, ...gapped.total])).toEqual([[0, 2, 2], [11]]);
});
