// A chain of tables by its definitions, point by point, with no convolution and no call to the library.
import { box, range, total } from './helpers.js';

export const TAILS = {
  every: (x, k) => x.every((value, u) => value > k[u]),
  any: (x, k) => x.some((value, u) => value > k[u]),
  'partial-order': (x, k) => x.every((value, u) => value >= k[u]) && x.some((value, u) => value > k[u]),
};
export const equal = (x, k) => x.every((value, u) => value === k[u]);
export const atMost = (x, k) => x.every((value, u) => value <= k[u]);

/** For each state, every way to leave it. */
export function outcomes({ states, transitions }) {
  return states.map((state) =>
    transitions
      .filter(({ from }) => from === state)
      .flatMap(({ to, probability, sojourn }) =>
        sojourn.at.map((at, n) => ({
          to: states.indexOf(to),
          at: [at].flat(),
          probability: probability * sojourn.probabilities[n],
        })),
      ),
  );
}

export const chance = (ways, event) => total(ways.filter(event).map(({ probability }) => probability));

/** `value(k, i, j)` in the order of a sequence's data. */
export const tabulate = (horizon, rows, cols, value) =>
  box(horizon).flatMap((k) => range(rows).flatMap((i) => range(cols).map((j) => value(k, i, j))));

/**
 * L_ij(k) = forcing + Σ q_ir(l) L_rj(k − l), over r ≠ j if `taboo`. Jumps of zero time put L(k) on both sides, so each
 * point is iterated up from zero until it stands still. Nothing is subtracted: small values are relatively accurate.
 */
export function solve(model, horizon, forcing, taboo = false) {
  const ways = outcomes(model);
  const count = ways.length;
  const points = box(horizon);
  const index = (k) => k.reduce((at, value, u) => at * (horizon[u] + 1) + value, 0);
  const values = new Float64Array(points.length * count * count);
  const cell = (point, i, j) => (point * count + i) * count + j;
  points.forEach((k, point) => {
    const within = ways.map((list) => list.filter(({ at }) => atMost(at, k)));
    for (let j = 0; j < count; j++) {
      const given = ways.map((list, i) => forcing(k, i, j, list));
      for (let moved = true; moved;) {
        moved = false;
        for (let i = 0; i < count; i++) {
          let value = given[i];
          for (const { to, at, probability } of within[i])
            if (!taboo || to !== j) value += probability * values[cell(point - index(at), to, j)];
          moved ||= value !== values[cell(point, i, j)];
          values[cell(point, i, j)] = value;
        }
      }
    }
  });
  return values;
}

const stillThere = (k, ways) => (ways.length === 0 ? 1 : chance(ways, ({ at }) => TAILS.any(at, k)));
const arrives = (when) => (k, _i, j, ways) => chance(ways, ({ to, at }) => to === j && when(at, k));

export const naive = {
  renewalDensity: (model, horizon) => solve(model, horizon, (k, i, j) => Number(i === j && total(k) === 0)),
  renewalFunction: (model, horizon) => solve(model, horizon, (_k, i, j) => Number(i === j)),
  transitionFunction: (model, horizon) =>
    solve(model, horizon, (k, i, j, ways) => (i === j ? stillThere(k, ways) : 0)),
  firstPassage: (model, horizon) => solve(model, horizon, arrives(equal), true),
  firstPassageCdf: (model, horizon) => solve(model, horizon, arrives(atMost), true),
};

/** P(not T ≤ k). */
export const notYetPassed = (model, horizon) =>
  solve(model, horizon, (k, _i, _j, ways) => stillThere(k, ways), true);

export const onAxes = (model, axes) => ({
  ...model,
  axes: axes.map((u) => model.axes[u]),
  transitions: model.transitions.map((transition) => ({
    ...transition,
    sojourn: { ...transition.sojourn, at: transition.sojourn.at.map((at) => axes.map((u) => at[u])) },
  })),
});

/** P(T_u > k_u on every axis), by inclusion and exclusion over the marginal distribution functions. k_u may be −1. */
export function beyondEveryAxis(model, horizon) {
  const count = model.states.length;
  const marginals = box(horizon.map(() => 1))
    .slice(1)
    .map((chosen) => {
      const axes = range(horizon.length).filter((u) => chosen[u]);
      const last = axes.map((u) => horizon[u]);
      return { axes, cdf: naive.firstPassageCdf(onAxes(model, axes), last) };
    });
  return (k, i, j) =>
    marginals.reduce((sum, { axes, cdf }) => {
      if (axes.some((u) => k[u] < 0)) return sum;
      const point = axes.reduce((at, u) => at * (horizon[u] + 1) + k[u], 0);
      return sum + (-1) ** axes.length * cdf[(point * count + i) * count + j];
    }, 1);
}
