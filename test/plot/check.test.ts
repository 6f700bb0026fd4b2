import { describe, expect, it } from 'vitest';
import { checkFit, fit } from '../../src/fit/index.js';
import { plot } from '../../src/plot/index.js';
import { expectRefusal } from '../chain/helpers.js';
import { DESIGNS } from '../fit/check/designs.js';
import { livesOf, renewing, weibull } from '../fit/check/helpers.js';
import { elementsOf, textsOf } from './helpers.js';

describe('the figure of a check', () => {
  it('draws a Weibull law as a straight line through the labels that it should', () => {
    const svg = plot(checkFit(...DESIGNS['censored lives'](1, 300)));
    const points = /<path d="M([^"]*)" fill="none" stroke="#e69f00"/
      .exec(svg)[1]
      .split('L')
      .map((point) => point.split(' ').map(Number));
    const [[x0, y0], [x1, y1]] = [points[0], points.at(-1)];
    const lineAt = (x) => y0 + ((x - x0) * (y1 - y0)) / (x1 - x0);
    for (const [x, y] of points) expect(Math.abs(y - lineAt(x))).toBeLessThan(0.3);

    const place = (label) =>
      new RegExp(`<text x="([^"]*)" y="([^"]*)"[^>]*>${label}<`).exec(svg).slice(1).map(Number);
    // Weibull(2, 10) has its median at 10 √ln 2. Labels of the upright scale stand 4 units below their ticks.
    const median = place('1')[0] + (place('10')[0] - place('1')[0]) * Math.log10(10 * Math.sqrt(Math.LN2));
    expect(Math.abs(lineAt(median) - (place('50%')[1] - 4))).toBeLessThan(0.5);
  });

  it('has a line for each group, and life against stress', () => {
    const spells = [150, 170, 190].flatMap((temp) =>
      [0.5, 0.8, 1.01, 1.3].map((life) => ({
        from: 'up',
        to: 'up',
        duration: [life * 2 ** ((250 - temp) / 10)],
        covariates: { temp },
      })),
    );
    const records = { states: ['up'], axes: ['hours'], spells };
    const check = checkFit(records, fit(records, { family: 'weibull', covariates: { temp: 'arrhenius' } }));
    const svg = plot(JSON.parse(JSON.stringify(check)));
    for (const words of ['temp = 150', 'temp = 190', 'Life against temp', 'hours until 50% fail'])
      expect(svg).toContain(`>${words}<`);
    expect(svg.match(/Weibull scale/g)).toHaveLength(1);
    expect(svg).not.toContain('NaN');
  });

  it('has a panel for each sojourn, the jumps and the next states, from JSON too', () => {
    const check = checkFit(...DESIGNS['illness and death'](1, 80));
    const svg = plot(JSON.parse(JSON.stringify(check)));
    expect(svg).toBe(plot(check));
    expect(elementsOf(svg)).toContain('path');
    const titles = textsOf(svg).filter((words) => /^(Lives|Cumulative|After)/.test(words));
    expect(titles.map((words) => words.split(',')[0])).toEqual([
      'Lives in "well"',
      'Lives in "ill"',
      'Cumulative failures',
      'After "well"',
      'After "ill"',
    ]);
  });

  it.each([
    [
      'a model that is far off',
      [
        [1.5, 1],
        [2.5, 1],
        [3.5, 0],
      ],
      'gives no chance',
    ],
    [
      'one point',
      [
        [1e-9, 1],
        [2e-9, 0],
      ],
      'Weibull scale',
    ],
    ['no failure', [[1e-9, 0]], 'nothing to draw'],
  ])('is sound for %s', (_, rows, words) => {
    const svg = plot(checkFit(livesOf(rows), renewing(weibull(3, 1e-3))));
    elementsOf(svg);
    expect(textsOf(svg).join(' ')).toContain(words);
  });

  it('is refused for a damaged check', () => {
    const check = checkFit(...DESIGNS['censored lives'](1, 20));
    check.sojourns[0].lower.pop();
    expectRefusal(() => plot(check), 'INVALID_ARGUMENT', 'result.sojourns');
  });
});
