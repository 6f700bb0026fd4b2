import { expect, test } from 'vitest';
import { accumulate } from '../../src/base/box.js';
import { quickLaw } from '../../src/sojourn/quick.js';
import { cutsOf, lawOf, range } from './helpers.js';
import { copula, mix } from './models.js';

const margins = [
  { family: 'weibull', shape: 0.7, scale: 1 },
  { family: 'gamma', shape: 3, scale: 0.4, shift: 1e-4 },
  { family: 'lognormal', meanLog: -2, sdLog: 2 },
];
const PARAMETERS = {
  clayton: [1e-9, 2, 500],
  gumbel: [1.001, 3, 500],
  frank: [-30, 1e-9, 0.6, 8, 500],
  gaussian: [-0.8, 0.05, 0.7, 0.99],
};

test.each(Object.keys(PARAMETERS))('the quick cells of a %s copula add up as its careful ones do', (name) => {
  for (const parameter of PARAMETERS[name]) {
    for (const [axes, end] of [
      [2, 1e-3],
      [2, 1],
      [2, 40],
      [parameter > 0 ? 3 : 2, 2],
    ]) {
      const joined = copula(name, parameter, ...margins.slice(0, axes));
      const law = lawOf({ ...mix(joined, joined), shift: range(axes).map(() => end / 50) }, axes);
      const cuts = cutsOf(...range(axes).map(() => [0, 0.03, 0.3, 0.31, 1].map((share) => share * end)));
      const last = range(axes).map(() => 5);
      const [quick, careful] = [quickLaw(law).cells(cuts), law.cells(cuts)];
      for (const cells of [quick, careful]) accumulate(cells, last);
      const within = range(6 ** axes).filter((at) => !at.toString(6).includes('5'));
      const gap = Math.max(...within.map((at) => Math.abs(quick[at] - careful[at])));
      expect(gap, `${parameter} to ${end}`).toBeLessThanOrEqual(5e-14 * careful[within.at(-1)]);
    }
  }
});
