import type { Law, Part } from '../law.js';
import { gcd, sumOver } from '../../math/sums.js';
import { chooser } from '../table.js';
import { defineLaw, emptyCells, meanOf, symmetric } from '../tables.js';
import type { Fitting, JointFamily } from '../family.js';
import { mixedPointLaw } from '../likelihood/derived.js';
import { isMargin, marginOf } from '../likelihood/margin.js';
import type { PointLaw } from '../likelihood/point-law.js';

export const mixtureFamily: JointFamily<{ components: Law[]; weights: number[] }, 'mixture'> = {
  name: 'mixture',
  description: 'One of the components, chosen at random.',
  clocks: 'any',
  fields: [
    { kind: 'components', key: 'components', usual: 'weibull', isTime: true },
    { kind: 'weights', key: 'weights', of: 'components' },
  ],
  law: ({ components, weights }) => mixtureLaw(components.map((law, i) => ({ weight: weights[i], law }))),
  marginal: (model, axes, inner) => ({
    ...model,
    components: model.components.map((part) => inner(part, axes)),
  }),
};

/** One of the components, chosen by weights that sum to 1. */
export function mixtureLaw(components: readonly Part[]): Law {
  const parts = components
    .flatMap((outer) => partsOf(outer.law).map(({ weight, law }) => ({ weight: weight * outer.weight, law })))
    .filter(({ weight }) => weight > 0);
  if (parts.length === 1) return parts[0].law;
  const continuous = parts[0].law.continuous.map((_, u) => parts.some(({ law }) => law.continuous[u]));
  const choose = chooser(parts.map(({ weight }) => weight));
  const average = (value: (i: number) => number): number =>
    sumOver(parts.length, (i) => parts[i].weight * value(i));

  return defineLaw({
    continuous,
    parts,
    cells(cuts) {
      const cells = emptyCells(cuts);
      for (const { weight, law } of parts) {
        const part = law.cells(cuts);
        for (let at = 0; at < cells.length; at++) cells[at] += weight * part[at];
      }
      return cells;
    },
    marginal: (axes) => mixtureLaw(parts.map(({ weight, law }) => ({ weight, law: law.marginal(axes) }))),
    moment: (powers) => average((i) => parts[i].law.moment(powers)),
    covariance() {
      const within = parts.map(({ law }) => law.covariance());
      const means = parts.map(({ law }) => meanOf(law));
      const apart = continuous.map((_, u) => {
        const centre = average((i) => means[i][u] - means[0][u]);
        return means.map((mean) => mean[u] - means[0][u] - centre);
      });
      return symmetric(continuous.length, (u, v) =>
        average((i) => within[i][u][v] + apart[u][i] * apart[v][i]),
      );
    },
    lattice(axis) {
      let common = parts[0].law.lattice(axis);
      for (const { law } of parts) {
        const next = law.lattice(axis);
        if (!common || !next || !Number.isInteger(next.offset - common.offset)) return undefined;
        const span = gcd(gcd(common.span, next.span), next.offset - common.offset);
        common = { offset: Math.min(common.offset, next.offset), span };
      }
      return common;
    },
    knots: (axis) => [...new Set(parts.flatMap(({ law }) => law.knots(axis)))].sort((a, b) => a - b),
    sample: (random) => parts[choose(random())].law.sample(random),
  });
}

/** The components of a mixture, or else the law itself. */
export function partsOf(law: Law): readonly Part[] {
  return law.parts ?? [{ weight: 1, law }];
}

export const mixtureFitting: Fitting<{ components: PointLaw[]; weights: number[] }> = {
  family: mixtureFamily,
  start: () => ({}),
  pointLaw({ components, weights }, backend) {
    if (!components.every(isMargin)) return mixedPointLaw(components, weights);
    const parts = components.flatMap((law, i) =>
      law.parts.map((part) => ({ ...part, weight: part.weight * weights[i] })),
    );
    return marginOf(parts, backend);
  },
};
