import { describe, expect, it } from 'vitest';
import { MatrixSequence } from '../../../src/algebra/sequence.js';
import { classify, mapSojourn, MarkovRenewalChain, simulate } from '../../../src/chain/index.js';
import {
  alternating,
  chainOf,
  example,
  expectClose,
  expectMean,
  expectRefusal,
  expectRelative,
  fixed,
  geometric,
  independent,
  randomModel,
  range,
  table,
} from '../helpers.js';
import { naive, onAxes } from '../naive.js';

const paper = new MarkovRenewalChain(example.model);

describe('a marginal chain', () => {
  it.each([[[0]], [[2]], [[0, 1]], [[2, 0]], [[1, 2, 0]]])(
    'is the chain of the axes %j, in that order',
    (axes) => {
      for (const seed of range(4)) {
        const model = randomModel(seed, { axes: 3 });
        const marginal = new MarkovRenewalChain(model).marginal(axes.map((u) => model.axes[u]));
        const horizon = [5, 3, 2].slice(0, axes.length);
        expect(marginal.axes).toEqual(axes.map((u) => ({ name: `t${u}` })));
        expectClose(
          marginal.transitionFunction(horizon),
          naive.transitionFunction(onAxes(model, axes), horizon),
        );
      }
    },
  );

  it('has the mass from beyond any horizon on the other clock, and can be saved', () => {
    const law = independent(geometric(0.5), geometric(1e-9));
    const saved = JSON.stringify(alternating(law, law, ['x', 'y']).marginal('x'));
    expectClose(new MarkovRenewalChain(JSON.parse(saved)).sojournMass(2, { from: 'up' }), [0, 0.5, 0.25]);
  });

  it('is refused on a clock that never moves', () => {
    const chain = alternating(fixed(1, 0), fixed(1, 0), ['days', 'miles']);
    expectRefusal(() => chain.marginal('miles'), 'INVALID_MODEL', 'zero time', '"miles"');
  });
});

describe('the chain of a function of the sojourn', () => {
  it('gathers the mass of the points with one value', () => {
    const law = table([[1, 6], 0.2], [[2, 3], 0.3], [[2, 0], 0.5]);
    const product = mapSojourn(chainOf([['a', 'a', 1, law]], ['x', 'y']), ([x, y]) => x * y);
    expect(product.axes).toEqual([{ name: 'phi' }]);
    expectClose(product.kernel(7), [0.5, 0, 0, 0, 0, 0, 0.5, 0]);
  });

  it('adds up over a passage, on any number of new axes', () => {
    const mapped = mapSojourn(paper, ([x, y]) => [x + y, 1], { axes: ['sum', 'jumps'] });
    const [{ mean, covariance }] = example.passageMoments;
    const found = mapped.passageMoments('1', '1');
    expectRelative(found.mean, [mean[0] + mean[1], 67 / 24]);
    expectRelative(found.covariance[0][0], covariance[0][0] + 2 * covariance[0][1] + covariance[1][1]);
  });

  it('refuses values that are not times, continuous sojourns, and a support too wide to list', () => {
    expectRefusal(() => mapSojourn(paper, ([x]) => x / 2), 'INVALID_ARGUMENT', 'phi([1, 1])', '0.5');
    expectRefusal(() => mapSojourn(paper, 'x * y'), 'INVALID_ARGUMENT', 'phi');
    const smooth = alternating({ family: 'exponential', mean: 1 }, fixed(1));
    expectRefusal(() => mapSojourn(smooth, ([x]) => x), 'UNSUPPORTED', 'continuous');
    const wide = independent(geometric(1e-3), geometric(1e-3));
    expectRefusal(
      () => mapSojourn(alternating(wide, wide, ['x', 'y']), ([x]) => x),
      'LIMIT_EXCEEDED',
      'points',
    );
  });
});

describe('a chain from a kernel', () => {
  it("gives the results of the kernel's model, under its names", () => {
    const chain = MarkovRenewalChain.fromKernel(paper.kernel([45, 45]));
    expect([chain.states, chain.axes]).toEqual([paper.states, paper.axes]);
    expectClose(chain.transitionFunction([20, 16]), example.transitionFunction);
    expectRelative(chain.passageMoments('1', '1').covariance, example.passageMoments[0].covariance);
  });

  it('takes a row of zeros as an absorbing state, and names from the options', () => {
    const kernel = MatrixSequence.from({ horizon: 1, rows: 2, data: [0, 0, 0, 0, 0.5, 0.5, 0, 0] });
    expect(MarkovRenewalChain.fromKernel(kernel).states).toEqual(['1', '2']);
    const chain = MarkovRenewalChain.fromKernel(kernel, {
      states: ['on', 'off'],
      axes: ['days'],
      backend: 'ts',
    });
    expectClose(chain.transitionFunction(3).get(3, 'on', 'off'), 7 / 8);
    expect(chain.toJSON().axes).toEqual(['days']);
  });

  it("keeps the kernel's step", () => {
    const kernel = alternating({ family: 'gamma', shape: 3, scale: 0.1 }, fixed(0.3), [
      { name: 't', step: 0.1 },
    ]).kernel(60);
    const reopened = MarkovRenewalChain.fromKernel(kernel).kernel(60);
    expect(reopened.axes).toEqual(kernel.axes);
    expectClose(reopened, kernel);
  });

  it('refuses a kernel that is cut short, negative, not finite or not square', () => {
    const open = (data, more?) => () => MarkovRenewalChain.fromKernel({ horizon: 1, data, ...more });
    expectRefusal(
      () => MarkovRenewalChain.fromKernel(paper.kernel([8, 8])),
      'INVALID_MODEL',
      '[8, 8]',
      '"1"',
    );
    expectRefusal(open([-0.5, 1.5]), 'INVALID_MODEL', 'time [0]', '-0.5');
    expectRefusal(open([0, NaN]), 'NOT_FINITE', 'time [1]');
    expectRefusal(open([0, 0, 0.5, 0.5], { cols: 2 }), 'SHAPE_MISMATCH', '1×2');
    expectRefusal(
      () => MarkovRenewalChain.fromKernel(paper.kernel([1, 1]), { states: ['a'] }),
      'SHAPE_MISMATCH',
      'states',
    );
  });
});

describe('a sojourn object of your own', () => {
  class Pair {
    axes = 2;
    probability([x, y]) {
      return x > 0 && y > 0 ? 0.5 ** x * 0.75 * 0.25 ** (y - 1) : 0;
    }
  }
  const own = alternating(new Pair(), fixed(1, 0), ['x', 'y']);
  const family = alternating(independent(geometric(0.5), geometric(0.75)), fixed(1, 0), ['x', 'y']);

  it('gives the results of the family that it imitates', () => {
    for (const name of ['transitionFunction', 'firstPassageSurvival'])
      expectClose(own[name]([9, 7]), family[name]([9, 7]));
    expectClose(own.marginal('y').renewalFunction(9), family.marginal('y').renewalFunction(9));
    expectRelative(own.passageMoments('up', 'up').secondMoment, [11, 4, 4, 20 / 9]);
    expect(classify(own).ergodic).toBe(true);
    const paths = simulate(own, { seed: 2, horizon: [0, 0], paths: 3000 });
    expectMean(
      paths.map(({ sojourns }) => sojourns[1][0]),
      2,
    );
  });

  it('cannot be saved', () => {
    expectRefusal(() => own.toJSON(), 'UNSUPPORTED', 'transitions[0].sojourn');
  });
});
