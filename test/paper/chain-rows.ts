import { expect } from 'vitest';
import {
  add,
  convolve,
  cumulativeSum,
  diagonalPart,
  entry,
  inverse,
  MatrixSequence,
  power,
  solveRenewal,
  subtract,
} from '../../src/algebra/index.js';
import {
  classify,
  kernelFromPassage,
  mapSojourn,
  MarkovRenewalChain,
  passageExpectation,
  simulate,
} from '../../src/chain/index.js';
import {
  alternating,
  box,
  example,
  expectClose,
  expectMean,
  expectRelative,
  fixed,
  range,
  total,
} from '../chain/helpers.js';
import { atMost, beyondEveryAxis, equal, naive, notYetPassed, tabulate, TAILS } from '../chain/naive.js';
import { chain, expectation, horizon, identityLike, model, paper, ways } from './fixtures.js';

const p = (i, j) => expectation(i, (_, to) => to === j);
const joint = (when, last = horizon) =>
  tabulate(last, 3, 3, (k, i, j) => expectation(i, (x, to) => to === j && when(x, k)));
const given = (when, last = horizon) =>
  joint(when, last).map((value, at) => value && value / p(Math.floor(at / 3) % 3, at % 3));
const inState = (when, last = horizon) => tabulate(last, 3, 1, (k, i) => expectation(i, (x) => when(x, k)));
const onSecond = (when) => (x, k) => when([x[1]], k);

const [path] = simulate(chain, { seed: 5, horizon: [20, 20] });
const times = box([20, 20]);
/** The places in the path of the entries up to time k. */
const entries = (k) => range(path.times.length).filter((n) => atMost(path.times[n], k));
const passageFigures = (from, to) =>
  example.passageMoments.find((pair) => pair.from === from && pair.to === to);
/** Σ_i ν_i E_i[value]. The stationary vector is worked out by hand. */
const NU = [1, 6 / 7, 0.4].map((visits) => visits / (1.4 + 6 / 7));
const average = (value) => total(NU.map((share, i) => share * expectation(i, value)));

const tailRow = (tail, expected) => () =>
  expectClose(chain.sojournSurvival(horizon, { tail }).get([1, 1], 'a'), expected);

export const chainRows = {
  'the chain (J, S) of a kernel q'() {
    const q = MatrixSequence.from({ horizon, rows: 3, data: joint(equal) });
    for (const each of [new MarkovRenewalChain(model), MarkovRenewalChain.fromKernel(q)])
      expectClose(each.transitionFunction([9, 9]), naive.transitionFunction(model, [9, 9]));
  },
  'q, the semi-Markov kernel': () => expectClose(chain.kernel(horizon), joint(equal)),
  'q^[u], and the marginal chains': () =>
    expectClose(chain.marginal('y').kernel(4), joint(onSecond(equal), [4])),
  'Q = dg(1) ∗ q': () => expectClose(chain.cumulativeKernel(horizon), joint(atMost)),
  'Q̄, the survival kernel'() {
    for (const tail in TAILS) expectClose(chain.survivalKernel(horizon, { tail }), joint(TAILS[tail]));
  },
  'p, the embedded chain': () => expectClose(chain.transitionMatrix(), [0, 0.6, 0.4, 0.7, 0.3, 0, 1, 0, 0]),
  'h, the sojourn in a state': () => expectClose(chain.sojournMass(horizon), inState(equal)),
  'H = dg(1) ∗ h = Σ_j Q_ij': () => expectClose(chain.sojournCdf(horizon), inState(atMost)),
  'H̃ = 1 − H': () =>
    expectClose(
      chain.sojournSurvival(horizon, { tail: 'any' }),
      inState(atMost).map((value) => 1 - value),
    ),
  'H̄, the survival function'() {
    for (const tail in TAILS) expectClose(chain.sojournSurvival(horizon, { tail }), inState(TAILS[tail]));
  },
  'f, the sojourn given the next state': () =>
    expectClose(chain.conditionalSojournMass(horizon), given(equal)),
  'F = dg(1) ∗ f': () => expectClose(chain.conditionalSojournCdf(horizon), given(atMost)),
  'h^[u], H^[u], H̄^[u], f^[u], F^[u]'() {
    const clock = chain.marginal(1);
    expectClose(clock.sojournMass(4), inState(onSecond(equal), [4]));
    expectClose(clock.sojournCdf(4), inState(onSecond(atMost), [4]));
    expectClose(clock.sojournSurvival(4), inState(onSecond(TAILS.any), [4]));
    expectClose(clock.conditionalSojournMass(4), given(onSecond(equal), [4]));
    expectClose(clock.conditionalSojournCdf(4), given(onSecond(atMost), [4]));
  },
  'm_i^[u,k], moments of any order': () =>
    expectRelative(
      chain.sojournRawMoment('a', [7, 0]),
      expectation(0, ([x]) => x ** 7),
    ),
  'm_i, m_i^[u,v], c_i^[u,v]'() {
    // The figures of the paper's section 4.2.
    const moments = paper.states.map((state) => paper.sojournMoments(state));
    expectClose(
      moments.map(({ mean }) => mean),
      [6, 5, 6, 5, 8, 7],
    );
    expectClose(
      moments.map(({ secondMoment }) => secondMoment),
      [41, 33, 33, 29, 41, 32, 32, 29, 71, 59, 59, 55],
    );
    expectClose(
      moments.map(({ covariance }) => covariance[0][1]),
      [3, 2, 3],
    );
  },
  'm_ij, m_ij^[u,v], c_ij^[u,v]'() {
    const [toB, toC] = ['b', 'c'].map((to) => chain.sojournMoments('a', { to }));
    expectClose([toB.mean, toB.secondMoment[0][1], toB.covariance[0][1]], [1.5, 1, 1, -0.5]);
    expectClose(
      chain.sojournMoments('a').secondMoment[0][1],
      0.6 * toB.secondMoment[0][1] + 0.4 * toC.secondMoment[0][1],
    );
  },
  'q^[φ], the chain of φ(X)': () =>
    expectClose(
      mapSojourn(chain, ([x, y]) => Math.max(x, y)).kernel(4),
      joint((x, [k]) => Math.max(...x) === k, [4]),
    ),
  'q^[y] and H̄^[y], for a product of clocks'() {
    const product = mapSojourn(chain, ([x, y]) => x * y);
    expectClose(
      product.kernel(7),
      joint(([x, y], [k]) => x * y === k, [7]),
    );
    expectClose(
      total(product.sojournSurvival(7, { from: 'b' }).data),
      expectation(1, ([x, y]) => x * y),
    );
  },

  // From a: (1, 2) and (2, 0) with probability 0.3 each, (3, 1) with 0.1, and (1, 1) with 0.3.
  "`'every'`": tailRow('every', 0),
  "`'any'`": tailRow('any', 0.7),
  "`'partial-order'`": tailRow('partial-order', 0.4),

  'J_n, S_n, X_n'() {
    const [{ states, times: entered, sojourns }] = simulate(chain, { seed: 1, horizon: [8000, 0] });
    expect([states[0], entered[0], sojourns[0]]).toEqual(['a', [0, 0], [0, 0]]);
    expect(entered.slice(1)).toEqual(
      sojourns.slice(1).map((x, n) => x.map((value, u) => entered[n][u] + value)),
    );
    const fromA = range(states.length - 1).filter((n) => states[n] === 'a');
    for (const { to, at, probability } of ways[0])
      expectMean(
        fromA.map((n) => states[n + 1] === model.states[to] && equal(sojourns[n + 1], at)),
        probability,
      );
  },
  'N(k), the number of jumps': () =>
    expect(times.map((k) => path.jumpCount(k))).toEqual(times.map((k) => entries(k).length - 1)),
  'N(k) = min_u N^[u] (k_u)': () =>
    expect(times.map((k) => Math.min(...k.map((time, u) => path.marginal(u).jumpCount(time))))).toEqual(
      times.map((k) => entries(k).length - 1),
    ),
  'Z_k = J_N(k), and Z^[u]'() {
    const lastState = (k) => path.states[entries(k).at(-1)];
    expect(times.map((k) => path.stateAt(k))).toEqual(times.map(lastState));
    expect(range(21).map((y) => path.marginal(1).stateAt(y))).toEqual(
      range(21).map((y) => lastState([Infinity, y])),
    );
  },
  'S^(j), the passage times'() {
    const [cycle] = simulate(alternating(fixed(2), fixed(1)), { seed: 1, horizon: 7 });
    expect([cycle.visitTimes('up').flat(), cycle.visitTimes('down').flat()]).toEqual([
      [0, 3, 6],
      [2, 5, 8],
    ]);
  },
  'Ñ_i(k) = min_u Ñ_i^[u] (k_u)'() {
    const visits = times.map((k) => entries(k).filter((n) => path.states[n] === 'a').length);
    expect(times.map((k) => path.visitCount('a', k))).toEqual(visits);
    expect(times.map((k) => Math.min(...k.map((time, u) => path.marginal(u).visitCount('a', time))))).toEqual(
      visits,
    );
  },

  'u = (I − q)⁽⁻¹⁾ = Σ q⁽ⁿ⁾'() {
    const [q, u] = [chain.kernel(horizon), chain.renewalDensity(horizon)];
    expectClose(u, naive.renewalDensity(model, horizon));
    expectClose(
      u,
      range(12)
        .map((n) => power(q, n))
        .reduce((a, b) => add(a, b)),
    );
  },
  'L = G + q ∗ L, solved by L = u ∗ G'() {
    const q = chain.kernel(horizon);
    const forcing = MatrixSequence.fromFunction({ horizon, rows: 3, cols: 2 }, ([x, y], i, j) =>
      Math.cos(x * y + i - j),
    );
    for (const solution of [chain.solveRenewal(forcing), solveRenewal(q, forcing)]) {
      expectClose(solution, add(forcing, convolve(q, solution)));
      expectClose(solution, convolve(chain.renewalDensity(horizon), forcing));
    }
  },
  'P = u ∗ H̃, the transition function'() {
    const tails = tabulate(horizon, 3, 3, (k, i, j) => expectation(i, (x) => i === j && !atMost(x, k)));
    const diagonal = MatrixSequence.from({ horizon, rows: 3, data: tails });
    expectClose(chain.transitionFunction(horizon), convolve(chain.renewalDensity(horizon), diagonal));
  },
  'U, the Markov renewal function': () =>
    expectClose(chain.renewalFunction(horizon), naive.renewalFunction(model, horizon)),
  'g = (u − I) ∗ dg(u)⁽⁻¹⁾'() {
    const [g, u] = [chain.firstPassage(horizon), chain.renewalDensity(horizon)];
    expectClose(g, naive.firstPassage(model, horizon));
    expectClose(g, convolve(subtract(u, identityLike(u)), inverse(diagonalPart(u))));
  },
  'g_ij = q_ij + Σ_r≠j q_ir ∗ g_rj'() {
    const [q, g] = [chain.kernel(horizon), chain.firstPassage(horizon, { to: 'b' })];
    for (const i of chain.states) {
      const detours = ['a', 'c'].map((r) => convolve(entry(q, i, r), entry(g, r, 'b')));
      expectClose(entry(g, i, 'b'), add(entry(q, i, 'b'), add(...detours)));
    }
  },
  'G = dg(1) ∗ g'() {
    expectClose(chain.firstPassageCdf(horizon), naive.firstPassageCdf(model, horizon));
    expectClose(chain.firstPassageCdf(horizon), cumulativeSum(chain.firstPassage(horizon)));
  },
  'Ḡ, the survival function of a passage'() {
    expectClose(
      chain.firstPassageSurvival(horizon),
      tabulate(horizon, 3, 3, beyondEveryAxis(model, horizon)),
    );
    expectClose(chain.firstPassageSurvival(horizon, { tail: 'any' }), notYetPassed(model, horizon));
  },
  'q = I − (I + g ∗ dg(u))⁽⁻¹⁾': () =>
    expectClose(kernelFromPassage(example.firstPassage, example.renewalDensity), example.kernel),
  'μ_ij, μ_ij^(u,v), γ_ij^(u,v)'() {
    for (const name of ['mean', 'secondMoment', 'covariance'])
      expectRelative(paper.passageMoments('3', '2')[name], passageFigures('3', '2')[name]);
  },
  'E_i φ(S^(j)), within a horizon'() {
    const phi = ([x, y]) => Math.hypot(x, y);
    const g = MatrixSequence.from(example.firstPassage);
    const expected = total(box([20, 16]).map((k) => phi(k) * g.get(k, 0, 1)));
    expectRelative(passageExpectation(paper, phi, { from: '1', to: '2', horizon: [20, 16] }), expected);
  },
  'irreducible, recurrent, periodic, ergodic'() {
    const recurrent = { irreducible: true, recurrent: true, positiveRecurrent: true };
    expect(classify(paper)).toMatchObject({ ...recurrent, period: [1, 1], ergodic: true });
    const periodic = alternating(fixed(1, 2), fixed(1, 3), ['x', 'y']);
    expect(classify(periodic)).toMatchObject({ ...recurrent, period: [2, 5], ergodic: false });
  },
  'ν, the stationary vector'() {
    expectRelative(paper.stationary(), [24 / 67, 15 / 67, 28 / 67]);
    expectRelative(chain.stationary(), NU);
  },
  'μ_jj = m̄ / ν_j'() {
    for (const [j, u] of box([2, 1]))
      expectRelative(chain.passageMoments(j, j).mean[u], average((x) => x[u]) / NU[j]);
  },
  'ν_j m_j / m̄, the limit of P on a clock'() {
    const shares = NU.map((share, j) => (share * expectation(j, ([, y]) => y)) / average(([, y]) => y));
    expectRelative(chain.limitDistribution({ axis: 'y' }), shares);
    expectClose(chain.marginal('y').transitionFunction(500).toNested()[500][2], shares);
  },
  'μ_jj^(u,v) and μ_jj^(u,u) in closed form'() {
    for (const [j, u, v] of box([2, 1, 1])) {
      const rest = (r) => (r === j ? [0, 0] : chain.passageMoments(r, j).mean);
      const product = average((x, r) => x[u] * x[v] + x[u] * rest(r)[v] + x[v] * rest(r)[u]);
      expectRelative(chain.passageMoments(j, j).secondMoment[u][v], product / NU[j]);
    }
  },
};
