// Every family, in the order in which menus list them.
import { bivariatePoissonFamily, bivariatePoissonFitting } from './families/bivariate-poisson.js';
import { copulaFamily, copulaFitting } from './families/copula.js';
import { discreteUniformFamily, discreteUniformFitting } from './families/discrete-uniform.js';
import { discreteWeibullFamily, discreteWeibullFitting } from './families/discrete-weibull.js';
import { downtonFamily, downtonFitting } from './families/downton.js';
import { exponentialFamily, exponentialFitting } from './families/exponential.js';
import { gammaFamily, gammaFitting } from './families/gamma.js';
import { generalizedGammaFamily, generalizedGammaFitting } from './families/generalized-gamma.js';
import { geometricFamily, geometricFitting } from './families/geometric.js';
import { independentFamily, independentFitting } from './families/independent.js';
import { loglogisticFamily, loglogisticFitting } from './families/loglogistic.js';
import { lognormalFamily, lognormalFitting } from './families/lognormal.js';
import { marginalFamily } from './families/marginal.js';
import { mixtureFamily, mixtureFitting } from './families/mixture.js';
import { negativeBinomialFamily, negativeBinomialFitting } from './families/negative-binomial.js';
import { poissonFamily, poissonFitting } from './families/poisson.js';
import { tableFamily } from './families/table.js';
import {
  acceleratedUsageFamily,
  acceleratedUsageFitting,
  usageRateFamily,
  usageRateFitting,
} from './families/usage-rate.js';
import { weibullFamily, weibullFitting } from './families/weibull.js';
import type { Fitting, SojournFamily } from './family.js';

export const FAMILIES: readonly SojournFamily[] = [
  weibullFamily,
  exponentialFamily,
  lognormalFamily,
  gammaFamily,
  loglogisticFamily,
  generalizedGammaFamily,
  geometricFamily,
  poissonFamily,
  negativeBinomialFamily,
  discreteWeibullFamily,
  discreteUniformFamily,
  usageRateFamily,
  acceleratedUsageFamily,
  downtonFamily,
  bivariatePoissonFamily,
  copulaFamily,
  independentFamily,
  mixtureFamily,
  tableFamily,
  marginalFamily,
];

export const FITTINGS: readonly Fitting[] = [
  weibullFitting,
  exponentialFitting,
  lognormalFitting,
  gammaFitting,
  loglogisticFitting,
  generalizedGammaFitting,
  geometricFitting,
  poissonFitting,
  negativeBinomialFitting,
  discreteWeibullFitting,
  discreteUniformFitting,
  usageRateFitting,
  acceleratedUsageFitting,
  downtonFitting,
  bivariatePoissonFitting,
  copulaFitting,
  independentFitting,
  mixtureFitting,
];

export function familyNamed(name: string): SojournFamily | undefined {
  return FAMILIES.find((family) => family.name === name);
}
