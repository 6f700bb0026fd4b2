import { expect, it } from 'vitest';
import { CRANE, GEARBOX, MACHINE, Visitor } from './visitor.js';

const ODD = [null, true, -1, '', 'x', [], {}, [[]], [null], { family: 'weibull' }, undefined];

function pathsIn(value, path = []) {
  const inner = typeof value === 'object' ? Object.keys(value) : [];
  return inner.flatMap((step) => [[...path, step], ...pathsIn(value[step], [...path, step])]);
}

it.each([MACHINE, GEARBOX, CRANE])(
  'draws $title with any one value of its JSON spoilt, and recovers',
  { tags: ['sweep'] },
  async (work) => {
    const user = await Visitor.of(work, []);
    const text = user.value('model');
    for (const [n, path] of pathsIn(JSON.parse(text)).entries()) {
      const model = JSON.parse(text);
      path.slice(0, -1).reduce((owner, step) => owner[step], model)[path.at(-1)] = ODD[n % ODD.length];
      const state = await user.set('model', JSON.stringify(model));
      expect(Object.keys(user.marked).length > 0).toBe(state === 'stale');
    }
    expect(await user.set('model', text)).toBe('done');
    expect(user.text('warnings')).toBe('');
  },
);
