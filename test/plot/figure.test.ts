import { describe, expect, it } from 'vitest';
import { expectNear, renewal, twoStates, workFolder } from '../cli/helpers.js';
import { elementsOf, imageOf, pointsOf, textsOf } from './helpers.js';

const { output } = workFolder({ 'two.json': twoStates() });
const svgOf = (line, model) => output(`${line} --format svg`, { input: JSON.stringify(model ?? '') });

describe('a figure', () => {
  it('on one clock is a curve whose values can be read from its labelled axes', async () => {
    const svg = await svgOf('compute reliability two.json --up up --horizon 50');
    expect(elementsOf(svg)).toContain('path');
    expect(textsOf(svg)).toEqual(expect.arrayContaining(['Reliability', 'days', 'probability']));
    const points = pointsOf(svg);
    expectNear(
      points.map(([k]) => k),
      [...Array(51).keys()],
      0.02,
    );
    expectNear(
      points.map(([, value]) => value),
      points.map((_, k) => 0.9 ** k),
      1e-3,
    );
  });

  it('stays small on a long clock, and keeps a peak of one point', async () => {
    const model = renewal(['hours'], { family: 'table', at: [54_321], probabilities: [1] });
    const svg = await svgOf('compute kernel - --horizon 99999', model);
    expect(svg.length).toBeLessThan(30_000);
    const peaks = pointsOf(svg).filter(([, value]) => value > 0.99);
    expectNear(
      peaks.map(([hours]) => hours),
      [54_321],
      20,
    );
  });

  it('on two clocks is a heat map, the first across and the second upwards, with a legend', async () => {
    const model = renewal(['weeks', 'cycles'], { family: 'table', at: [[3, 1]], probabilities: [1] });
    const svg = await svgOf('compute kernel - --horizon 3,4', model);
    expect(elementsOf(svg)).toContain('linearGradient');
    expect(svg).toMatch(/rotate\(-90\)[^>]*>cycles</);
    expect(textsOf(svg)).toEqual(expect.arrayContaining(['weeks', 'probability', '0.0', '1.0']));
    const colourAt = imageOf(svg);
    for (let cell = 0; cell < 20; cell++) {
      const [i, j] = [cell % 4, Math.floor(cell / 4)];
      expect(colourAt((i + 0.5) / 4, (j + 0.5) / 5)).toBe(i === 3 && j === 1 ? 'fde725' : '440154');
    }
  });

  it('has fractional ticks on a continuous clock only', async () => {
    const model = renewal(['years'], { family: 'exponential', mean: 2 });
    expect(textsOf(await svgOf('compute kernel - --horizon 1 --steps 0.1', model))).toContain('0.6');
    expect(textsOf(await svgOf('compute reliability two.json --up up,down --horizon 3'))).not.toContain(
      '1.5',
    );
  });

  it('has a panel for each pair of states', async () => {
    const svg = await svgOf('compute transition-function paper.json --horizon 8,8');
    expect(svg.match(/<image/g)).toHaveLength(9);
    expect(textsOf(svg)).toContain('from 2 to 3');
  });

  it.each([
    'compute kernel two.json --horizon 0',
    'compute kernel paper.json --horizon 0,0',
    'compute kernel paper.json --horizon 0,5',
    'compute kernel paper.json --horizon 1,1 --from 1 --to 1',
    'compute failure-rate two.json --up up --initial down --horizon 5',
    'compute availability two.json --up up,down --horizon 500',
    'warranty two.json --limits 100 --surface 10 --cost up,down=-5 --cost down,up=-5',
  ])('is well formed for %s', async (line) => expect(elementsOf(await svgOf(line))).toContain('text'));

  it('shows odd names as text', async () => {
    const model = twoStates('<script>', '=1+1', '"/>&\x07\ud800');
    const line = 'compute transition-function - --horizon';
    const curves = await svgOf(`${line} 5`, model);
    model.axes.push('<b>');
    for (const jump of model.transitions)
      jump.sojourn = { family: 'table', at: [[1, 1]], probabilities: [1] };
    const maps = await svgOf(`${line} 5,5`, model);
    for (const svg of [curves, maps]) {
      expect([...elementsOf(svg)].filter((name) => ['script', 'b'].includes(name))).toEqual([]);
      expect(textsOf(svg)).toContain('"/>&\\x07\ufffd');
    }
    expect(textsOf(curves)).toEqual(expect.arrayContaining(['<script>', '=1+1']));
    expect(textsOf(maps)).toContain('from <script> to =1+1');
  });
});
