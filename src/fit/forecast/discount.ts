// The present value of a fleet's claims, from their totals at times that divide each period.

/** The discount changes by at most this share within a part, unless that needs more parts in all than the second. */
const [STEEPEST, MOST_PARTS] = [0.01, 120];

/** Into how many parts each period is divided: an even number, so that half as many show the error. */
export function partsOfPeriod(rate: number, period: number, periods: number): number {
  if (rate === 0) return 1;
  return 2 * Math.ceil(Math.min((rate * period) / STEEPEST, MOST_PARTS / periods) / 2);
}

/**
 * The discounted figure at each of `times`, which are evenly spaced, from every `stride`th of them. Each rise counts at
 * the average discount over its stretch. For a variance, give twice the rate: the rises are taken as independent.
 */
export function discounted(
  figures: readonly number[],
  times: readonly number[],
  rate: number,
  stride = 1,
): number[] {
  if (rate === 0) return [...figures];
  const length = stride * times[0];
  const average = -Math.expm1(-rate * length) / (rate * length);
  let sum = 0;
  return figures.map((figure, n) => {
    if ((n + 1) % stride > 0) return sum;
    return (sum += average * Math.exp(-rate * (times[n] - length)) * (figure - (figures[n - stride] ?? 0)));
  });
}
