// The figures, their tables and their files, against reference values.
import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { figureOf } from '../../src/page/worker/drawing.js';
import { expectNear, renewal } from '../cli/helpers.js';
import { PAPER, Visitor } from './visitor.js';

const reference = (name) => JSON.parse(readFileSync(`test/reference/${name}.json`, 'utf8'));

async function csv(user, title, name, options = { columns: true }) {
  await user.press(`${title} as CSV`);
  return parse(user.downloads.get(name), options);
}

it("has the paper's moments, and its first passages from another start", async () => {
  const paper = reference('paper-example');
  const user = await Visitor.of(PAPER, ['moments', 'G']);
  for (const args of [
    ['at', 't1', 20],
    ['at', 't2', 16],
    ['initial', '2'],
    ['open', 'explore', true],
    ['target', '2'],
  ])
    await user.set(...args);
  const { mean } = paper.passageMoments.find(({ from, to }) => from + to === '21');
  expectNear(user.result('moments').find(({ label }) => label === 'From 2 to 1').moments.mean, mean, 1e-9);
  const rows = await csv(user, 'First passage', 'first-passage-cdf.csv');
  expect(rows).toHaveLength(21 * 17);
  for (const { t1, t2, from, to, value } of rows) {
    expect([from, to]).toEqual(['2', '2']);
    expect(Number(value)).toBeCloseTo(paper.firstPassageCdf.data[(t1 * 17 + Number(t2)) * 9 + 4], 12);
  }
});

it("has round policies on the cost map, at the values of Downton's series", { tags: ['sweep'] }, async () => {
  const { means, correlation, limits, expectedRenewals } = reference('downton').find(
    (row) => row.correlation > 0 && row.limits[0] !== row.limits[1],
  );
  const user = await Visitor.opening(
    'a.json',
    renewal(['x', 'y'], { family: 'downton', means, correlation }),
    ['surface'],
  );
  await user.set('limit', 'x', 3.5);
  await user.set('limit', 'y', 2.6);
  const rows = await csv(user, 'Shorter warranties', 'warranty-cost.csv');
  expect(Number(rows.find(({ x, y }) => +x === limits[0] && +y === limits[1]).value)).toBeCloseTo(
    expectedRenewals,
    4,
  );
});

it('draws the lines of equal cost where the cost is that', async () => {
  const times = Array.from({ length: 21 }, (_, k) => k / 2);
  const values = Float64Array.from(times.flatMap((x) => times.map((y) => x + y)));
  const drawn = ['x', 'y'].map((name) => ({ name, times, isDiscrete: false }));
  const { svg, places } = figureOf(
    { drawn, held: [], layers: [{ values, errors: values }], converged: true },
    'cost',
  );
  const [left, top, width, height] = /viewBox="(.*?)"/.exec(svg)[1].split(' ').map(Number);
  const timeAt = (share, list) => (10 * (share - list[0])) / (list[20] - list[0]);
  const points = [
    .../<path d="(M[^"]*)" fill="none" stroke="#fff"/.exec(svg)[1].matchAll(/([\d.]+) ([\d.]+)/g),
  ];
  const costs = points.map(
    ([, x, y]) => timeAt((x - left) / width, places[0]) + timeAt((y - top) / height, places[1]),
  );
  expect(new Set(costs.map((cost) => cost.toFixed(1)))).toEqual(new Set(['5.0', '10.0', '15.0']));
});

it('draws any two of three clocks, with the other at its limit', async () => {
  const chances = { a: 0.1, b: 0.3, c: 0.2 };
  const margins = Object.values(chances).map((p) => ({ family: 'geometric', p }));
  const user = await Visitor.opening(
    'three.json',
    renewal(['a', 'b', 'c'], { family: 'independent', margins }),
    ['R'],
  );
  for (const args of [
    ['limit', 'a', 6],
    ['limit', 'b', 4],
    ['limit', 'c', 5],
    ['across', 'c'],
    ['open', 'explore', true],
  ])
    await user.set(...args);
  expect(user.text('figure-R')).toContain('c = 5, a = 6, b = 4');
  const rows = await csv(user, 'Reliability', 'reliability.csv');
  expect(rows).toHaveLength(6 * 7);
  for (const row of rows) {
    const failed = Object.entries(chances).reduce((all, [clock, p]) => all * (1 - (1 - p) ** row[clock]), 1);
    expect(Number(row.value)).toBeCloseTo(1 - failed, 12);
  }
});

it('keeps names as text in a CSV file, with a heading of its own for each column', async () => {
  const states = ['=1+1', '<b>', '__proto__'];
  const sojourn = { family: 'geometric', p: 0.5 };
  const transitions = states.map((from, n) => ({ from, to: states[(n + 1) % 3], probability: 1, sojourn }));
  const user = await Visitor.opening('names.json', { states, axes: ['value'], transitions }, ['P']);
  await user.set('open', 'explore', true);
  const [header, ...rows] = await csv(user, 'State probability', 'transition-function.csv', {});
  expect(header).toEqual(['value_', 'from', 'to', 'value', 'error']);
  expect(rows.slice(0, 3).map((row) => row.slice(1, 3).join())).toEqual([
    "'=1+1,'=1+1",
    "'=1+1,<b>",
    "'=1+1,__proto__",
  ]);
});
