// The number of claims and their cost at the end of each period, from the totals that are worked out.
import type { ClaimCosts } from '../../reliability/costs.js';
import { commonAmount } from '../../reliability/distribution/index.js';
import { totalCount } from '../tally.js';
import { discounted } from './discount.js';
import type { ForecastRequest } from './options.js';
import type { TotalRange } from './prediction.js';
import type { FleetTotals, Totals } from './totals.js';

export interface Outlook {
  readonly range: TotalRange;
  meansOf(totals: Totals): number[];
  variancesOf(totals: Totals): number[];
  errorsOf(found: FleetTotals): number[];
}

const [CLAIM, NO_CLAIM] = [
  { mean: 1, variance: 0 },
  { mean: 0, variance: 0 },
];

/** Whether every claim costs the same, or is drawn from one distribution, so that the cost follows from their number. */
export function hasOneCost({ costs }: ForecastRequest): boolean {
  return (
    costs.every((cost) => cost === costs[0] || (!cost.law && !costs[0].law && cost.mean === costs[0].mean)) &&
    !(costs[0]?.mean < 0)
  );
}

/** What must be totalled: 1 for each claim, and unless that is enough, its cost. */
export function rewardsOf(request: ForecastRequest): ClaimCosts[] {
  const isClaim: ClaimCosts = (from, to) => (request.costOf(from, to).mean > 0 ? CLAIM : NO_CLAIM);
  return hasOneCost(request) ? [isClaim] : [isClaim, request.costOf];
}

/** Of the claims, and of their cost. */
export function outlookOf(request: ForecastRequest): [claims: Outlook, cost: Outlook] {
  const { terms, costs, discount, partsOfPeriod } = request;
  const { transitions } = request.parts;
  const width = 2 * rewardsOf(request).length;
  const goesOn = new Set(transitions.map(({ from }) => from));
  const claimsOnce = terms.repair === 'none' || !transitions.some(({ to }) => goesOn.has(to));
  const units = claimsOnce ? Math.ceil(totalCount(request.units) - 1e-6) : Infinity;

  const outlook = (
    column: number,
    { mean: size, variance: scatter }: typeof CLAIM,
    rate: number,
    range: TotalRange,
  ): Outlook => {
    const read = (totals: Totals, k: number): number[] =>
      terms.ends.map((_, n) => totals[n * width + column + k]);
    const atEnds = (list: readonly number[]): number[] =>
      list.filter((_, n) => (n + 1) % partsOfPeriod === 0);
    const present = (totals: Totals, stride = 1): number[] =>
      atEnds(discounted(read(totals, 0), terms.ends, rate, stride)).map((x) => size * x);
    return {
      range,
      meansOf(totals) {
        const means = present(totals);
        // Interpolation can leave a total a little below the one before it.
        for (let p = 0; p < means.length && !range.isSigned; p++)
          means[p] = Math.min(Math.max(means[p], means[p - 1] ?? 0), range.most);
        return means;
      },
      variancesOf(totals) {
        const means = read(totals, 0);
        const variances = read(totals, 1).map((variance, n) => size * size * variance + scatter * means[n]);
        return atEnds(discounted(variances, terms.ends, 2 * rate)).map((variance) => Math.max(variance, 0));
      },
      errorsOf({ totals, errors }) {
        const [fine, coarse] = [present(totals), present(totals, 2)];
        return atEnds(read(errors, 0)).map((error, p) => size * error + Math.abs(fine[p] - coarse[p]));
      },
    };
  };
  const isSigned = costs.some(({ mean }) => mean < 0);
  const range = {
    isSigned,
    most:
      isSigned || costs.length === 0 || costs.some(({ law }) => law)
        ? Infinity
        : units * Math.max(...costs.map(({ mean }) => mean)),
    grain: isSigned || discount > 0 ? 0 : (commonAmount(costs) ?? 0),
  };
  return [
    outlook(0, CLAIM, 0, { isSigned: false, most: units, grain: 1 }),
    hasOneCost(request)
      ? outlook(0, costs[0] ?? NO_CLAIM, discount, range)
      : outlook(2, CLAIM, discount, range),
  ];
}
