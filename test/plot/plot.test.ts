import { describe, expect, it, vi } from 'vitest';
import { npyChunks } from '../../src/formats/npy.js';
import {
  MarkovRenewalChain,
  MarkovRenewalError,
  MatrixSequence,
  stateProbabilities,
  warrantySurface,
} from '../../src/index.js';
import { plot } from '../../src/plot/index.js';
import { expectNear, renewal, twoStates } from '../cli/helpers.js';
import { elementsOf, imageOf, pointsOf, textsOf } from './helpers.js';

const poisson = new MarkovRenewalChain(renewal(['years'], { family: 'exponential', mean: 2 }));
const machine = new MarkovRenewalChain(twoStates());

/** A surface whose value is `valueAt` its limits. */
function surface(limits, valueAt, error = 0) {
  const shape = { horizon: limits.map((list) => list.length - 1) };
  return {
    limits,
    value: MatrixSequence.fromFunction(shape, (k) => valueAt(...k.map((index, u) => limits[u][index]))),
    error: MatrixSequence.fromFunction(shape, () => error),
    converged: error === 0,
  };
}

describe('the figure of a sequence', () => {
  it('needs no names and no axes', () => {
    const sequence = MatrixSequence.fromFunction(
      { horizon: [4], rows: 2, cols: 3 },
      ([k], i, j) => k * (1 + i + 2 * j),
    );
    const svg = plot(sequence);
    expect(elementsOf(svg)).toContain('path');
    expect(textsOf(svg)).toEqual(expect.arrayContaining(['clock 1', 'value', 'row 0', 'row 1', 'column']));
    expectNear(
      pointsOf(plot(sequence, { rows: [1], cols: [2] })).flat(),
      [0, 0, 1, 6, 2, 12, 3, 18, 4, 24],
      0.01,
    );
  });

  it('has its names, a title and a label', () => {
    const svg = plot(stateProbabilities(machine, { horizon: 9 }), { title: 'A <pump>', label: 'chance' });
    expect(textsOf(svg)).toEqual(
      expect.arrayContaining(['A <pump>', 'chance', 'days', 'state', 'up', 'down']),
    );
  });

  it('has the states that are chosen', () => {
    const svg = plot(machine.transitionFunction(5), { rows: ['down'], cols: ['up'] });
    expect(textsOf(svg)).toContain('from down');
    const expected = [0, 1, 2, 3, 4, 5].flatMap((k) => [k, (5 / 6) * (1 - 0.4 ** k)]);
    expectNear(pointsOf(svg).flat(), expected, 2e-3);
  });

  it('puts a grid at the times that timeAt gives', () => {
    const sequence = MatrixSequence.ones({ horizon: [2], axes: [{ name: 'years', step: 2 }] });
    expectNear(pointsOf(plot(sequence)).flat(), [1, 1, 3, 1, 5, 1], 2e-3);
  });

  it('is the same for its JSON form', () => {
    const sequence = machine.kernel(5);
    expect(plot(JSON.parse(JSON.stringify(sequence)))).toBe(plot(sequence));
  });
});

describe('the figure of a surface', () => {
  it('puts uneven limits where they belong, in order and once each', () => {
    const svg = plot(warrantySurface(poisson, { limits: [[10, 1, 2, 1]] }));
    expectNear(pointsOf(svg).flat(), [1, 0.5, 2, 1, 10, 5], 5e-3);
    expect(textsOf(svg)).toContain('expected cost');
  });

  it('sets no limit apart, joined to nothing, and reads it from JSON', () => {
    const result = surface([[Infinity, 1, 4]], (limit) => Math.min(limit, 5));
    const svg = plot(result);
    expect(elementsOf(svg)).toContain('path');
    const [, tick] = /<text x="([\d.]+)"[^>]*>no limit</.exec(svg);
    expect(svg).toMatch(new RegExp(`<path d="M[\\d. ]+L[\\d. ]+M${tick} [\\d.]+"`));
    expect(plot(JSON.parse(JSON.stringify(result)))).toBe(svg);
  });

  it('colours each place as the nearest limits', () => {
    // The cells across end at 1.5, 6 and 14, from 0.5.
    const colourAt = imageOf(
      plot(
        surface(
          [
            [10, 1, 2],
            [2, 1],
          ],
          (x, y) => Number(x === 2 && y === 2),
        ),
      ),
    );
    const colours = [1.4, 1.6, 5.9, 6.1].map((x) => colourAt((x - 0.5) / 13.5, 0.75));
    expect(colours).toEqual(['440154', 'fde725', 'fde725', '440154']);
    expect(colourAt(0.2, 0.25)).toBe('440154');
  });

  it('has a cell of its own for no limit, after a gap', () => {
    const svg = plot(
      surface(
        [
          [1, Infinity],
          [1, 2],
        ],
        (x) => Number(x === Infinity),
      ),
    );
    expect(elementsOf(svg)).toContain('image');
    expect([0.5, 0.91, 0.98].map((across) => imageOf(svg)(across, 0.5))).toEqual([
      '440154',
      'ffffff',
      'fde725',
    ]);
    expect(textsOf(svg)).toContain('no limit');
  });

  it('keeps a cell that is thinner than a pixel', () => {
    const svg = plot(
      surface(
        [
          [1, 2, 3, 1e6],
          [1, 2],
        ],
        (x) => Number(x === 2),
      ),
    );
    expect(imageOf(svg)(0, 0.5)).toBe('fde725');
  });

  it('says where the clocks that it leaves out stand', () => {
    const texts = textsOf(plot(surface([[3], [1, 2], [Infinity]], (_, y) => y)));
    expect(texts).toEqual(
      expect.arrayContaining(['clock 2', 'With clock 1 at 3.', 'With no limit on clock 3.']),
    );
  });

  it('shows errors that are above the tolerance', () => {
    const svg = plot(surface([[1, 2]], (x) => x, 0.5));
    expect(textsOf(svg)).toContain('The tolerance was not reached: the largest error is 0.5.');
    expectNear(pointsOf(svg.replace('Z"', '"')).flat(), [1, 0.5, 2, 1.5, 2, 2.5, 1, 1.5], 2e-3);
  });

  it.each([
    [[[Infinity]]],
    [[[0]]],
    [
      [
        [0, Infinity],
        [0, 1e-9, Infinity],
      ],
    ],
    [
      [
        [5, 5],
        [7, 7],
      ],
    ],
  ])('is well formed for the limits %j', (limits) =>
    expect(elementsOf(plot(surface(limits, () => 1)))).toContain('text'),
  );
});

it('draws a measure at its times', () => {
  const { limits, ...rest } = surface([[1, 2, 8]], (time) => 1 / time);
  expectNear(pointsOf(plot({ times: limits, ...rest })).flat(), [1, 1, 2, 0.5, 8, 0.125], 2e-3);
});

it('needs no Buffer, for a figure or a NumPy file', () => {
  const sequence = MatrixSequence.ones({ horizon: [1, 1] });
  vi.stubGlobal('Buffer', undefined);
  let svg, header;
  try {
    [svg, [header]] = [plot(sequence), npyChunks(sequence)];
  } finally {
    vi.unstubAllGlobals();
  }
  expect(imageOf(svg)(0.5, 0.5)).toBe('fde725');
  // The last chunk of every PNG, with the checksum that the standard gives it.
  expect(Buffer.from(/base64,([^"]*)/.exec(svg)[1], 'base64').toString('hex')).toMatch(
    /0000000049454e44ae426082$/,
  );
  expect(Buffer.from(header).toString('latin1')).toMatch(
    /^\x93NUMPY..v.\{'descr': '<f8'.*\(2, 2, 1, 1\), \} +\n$/,
  );
});

describe('a refusal', () => {
  const line = surface([[1, 2]], (x) => x);
  it.each([
    [null, {}, 'INVALID_ARGUMENT', 'result is null, but must be a MatrixSequence'],
    [{ value: 1, error: 0, converged: true }, {}, 'INVALID_ARGUMENT', 'a warranty surface'],
    [line, { titel: 'A' }, 'UNKNOWN_NAME', 'did you mean "title"?'],
    [line, { label: 1 }, 'INVALID_ARGUMENT', 'label is 1'],
    [line, { rows: [0] }, 'UNKNOWN_NAME', '"rows"'],
    [{ ...line, limits: [[1]] }, {}, 'SHAPE_MISMATCH', 'result.limits'],
    [{ ...line, limits: [[1, NaN]] }, {}, 'NOT_FINITE', 'result.limits[0][1]'],
    [{ ...line, error: MatrixSequence.ones({ horizon: 5 }) }, {}, 'SHAPE_MISMATCH', 'result.error'],
    [machine.kernel(2), { rows: ['upp'] }, 'UNKNOWN_NAME', 'did you mean "up"?'],
    [machine.kernel(2), { cols: [] }, 'INVALID_ARGUMENT', 'cols is []'],
    [MatrixSequence.ones({ horizon: [1, 1, 1] }), {}, 'UNSUPPORTED', 'one clock or two'],
    [MatrixSequence.ones({ horizon: 1, rows: 13 }), {}, 'LIMIT_EXCEEDED', 'options.rows or options.cols'],
  ])('names the fault (%#)', (result, options, code, words) => {
    expect(() => plot(result, options)).toThrow(MarkovRenewalError);
    expect(() => plot(result, options)).toThrow(
      expect.objectContaining({ code, message: expect.stringContaining(words) }),
    );
  });
});
