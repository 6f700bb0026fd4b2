import type { Copula, Partition } from '../copulas/copula.js';
import { integratedMoments } from '../integrate.js';
import type { Cuts, Law } from '../law.js';
import { defineLaw, runningTails, symmetric } from '../tables.js';
import { leastReaching } from '../../math/roots.js';
import { independentLaw } from './independent.js';
import { partsOf } from './mixture.js';
import { COPULAS, type CopulaName, copulaRange, createCopula } from '../copulas/parse.js';
import type { Fitting, JointFamily } from '../family.js';
import { ANY } from '../fields.js';
import { pick } from '../../math/lists.js';
import { joinMargins } from '../likelihood/copula.js';
import type { Margin } from '../likelihood/margin.js';

type CopulaValues = { copula: CopulaName; margins: Law[]; parameter: number };

export const copulaFamily: JointFamily<CopulaValues, 'copula'> = {
  name: 'copula',
  description: 'One distribution for each clock, joined by a copula.',
  clocks: 'any',
  fields: [
    { kind: 'choice', key: 'copula', choices: Object.keys(COPULAS) },
    { kind: 'margins', key: 'margins', usual: 'weibull', isTime: true },
    {
      kind: 'number',
      key: 'parameter',
      range: ANY,
      link: 'identity',
      example: 0.5,
      rangeGiven: ({ copula, margins }: CopulaValues) => copulaRange(copula, margins.length),
    },
  ],
  law: ({ copula, parameter, margins }, backend) =>
    copulaLaw(createCopula(copula, parameter, backend), margins),
  marginal: (model, axes) =>
    axes.length === 1 ? model.margins[axes[0]] : { ...model, margins: pick(model.margins, axes) },
};

/** `undefined` stands for independence. */
function copulaLaw(copula: Copula | undefined, margins: readonly Law[]): Law {
  if (!copula || margins.length === 1) return independentLaw(margins);
  const moments = integratedMoments(() => law);
  const partitions = (cuts: Cuts): Partition[] =>
    margins.map((margin, u) => {
      const masses = margin.cells([cuts[u]]);
      return { masses, ...runningTails(masses) };
    });
  // Atoms go on exact lattices, whose sums keep the digits of every cell.
  const smooth = margins.flatMap(partsOf).every(({ law }) => law.scalar?.family.continuous);
  const { quickCells } = copula;
  const law: Law = defineLaw({
    continuous: margins.map((margin) => margin.continuous[0]),
    cells: (cuts) => copula.cells(partitions(cuts)),
    quickCells: smooth && quickCells ? (cuts) => quickCells(partitions(cuts)) : undefined,
    // Each of the copulas is exchangeable, and has itself for the copula of any subset.
    marginal: (axes) =>
      copulaLaw(
        copula,
        axes.map((axis) => margins[axis]),
      ),
    moment(powers) {
      const used = margins.flatMap((_, u) => (powers[u] > 0 ? [u] : []));
      return used.length === 1 ? margins[used[0]].moment([powers[used[0]]]) : moments.moment(powers);
    },
    covariance: () =>
      symmetric(margins.length, (u, v) => (u === v ? margins[u].covariance()[0][0] : moments.between(u, v))),
    lattice: (axis) => margins[axis].lattice(0),
    knots: (axis) => margins[axis].knots(0),
    sample: (random) =>
      copula
        .sample(margins.length, random)
        .map(({ lower, upper }, u) => quantileOf(margins[u], lower, upper)),
  });
  return law;
}

function quantileOf(margin: Law, lower: number, upper: number): number {
  if (margin.quantile) return margin.quantile(lower, upper);
  const reached = (x: number): boolean => {
    const [below, above] = margin.cells([Float64Array.of(x)]);
    return lower <= upper ? below >= lower : above <= upper;
  };
  return leastReaching(reached, margin.knots(0)[0], !margin.continuous[0]);
}

/** The parameter is about so many times τ / (1 − |τ|) from independence, for Kendall's τ. */
const PER_TAU = { clayton: 2, gumbel: 1, frank: 7 };

export const copulaFitting: Fitting<{ copula: CopulaName; margins: Margin[]; parameter: number }> = {
  family: copulaFamily,
  // Each start has about the τ of a normal distribution with the sample's correlation.
  start(clocks, correlation, given) {
    const name = given.copula as CopulaName;
    const { independent, signed } = COPULAS[name];
    const rho = signed && clocks.length === 2 ? correlation : Math.max(correlation, 0.1);
    const tau = (2 / Math.PI) * Math.asin(rho);
    return {
      parameter: name === 'gaussian' ? rho : independent + (PER_TAU[name] * tau) / (1 - Math.abs(tau)),
    };
  },
  pointLaw: ({ copula, parameter, margins }, backend) =>
    joinMargins(createCopula(copula, parameter, backend), margins),
};
