// The times at which a figure has values, up to exactly the limits, and the drawn plane of a result at those times.
import { chainParts } from '../../chain/chain.js';
import { withoutNoise } from '../../formats/table.js';
import type { MarkovRenewalChain, MatrixSequence } from '../../index.js';
import type { Clock, Figure, Question } from '../protocol.js';

/** About what the read-out shows, and much quicker than the default. */
export const TOLERANCE = 1e-4;
const ROUND_STEPS = [1, 2, 2.5, 5, 10, 20, 25];
/** The most parts that a discrete limit is cut into, by the number of clocks drawn. */
const WHOLE_PARTS = [750, 240];

export interface Surface {
  readonly value: MatrixSequence;
  readonly error: MatrixSequence;
  readonly converged: boolean;
}

export function discreteClocks(chain: MarkovRenewalChain): boolean[] {
  return chainParts(chain).continuous.map((isContinuous) => !isContinuous);
}

/** In the model's order. `parts` is the most that a continuous limit is cut into, by the number of clocks drawn. */
export function clocksOf(
  chain: MarkovRenewalChain,
  question: Question<number>,
  parts: readonly number[],
): Clock[] {
  const drawn = drawnClocks(question);
  if (drawn.length === 0) throw new Error('There is no figure, as no clock has a limit to draw up to.');
  const discrete = discreteClocks(chain);
  return [...question.limits].map(([name, limit], u) => {
    const isDiscrete = discrete[u];
    if (!drawn.includes(name)) return { name, times: [limit], isDiscrete };
    const last = isDiscrete ? Math.floor(limit) : limit;
    const count = isDiscrete
      ? Math.min(last, WHOLE_PARTS[drawn.length - 1])
      : roundParts(limit, parts[drawn.length - 1]);
    const round = isDiscrete ? Math.round : withoutNoise;
    return {
      name,
      times: Array.from({ length: count + 1 }, (_, k) => (k === count ? last : round((k * last) / count))),
      isDiscrete,
    };
  });
}

/** A layer for each of `targets`: a state's name and its place among the numbers at each point. */
export function figureOf(
  { value, error, converged }: Surface,
  clocks: readonly Clock[],
  question: Question<number>,
  targets: readonly (readonly [string | undefined, number])[] = [[undefined, 0]],
): Figure {
  const names = drawnClocks(question);
  const axes = names.map((name) => clocks.findIndex((clock) => clock.name === name));
  return {
    from: question.from,
    drawn: axes.map((u) => clocks[u]),
    held: clocks.filter(({ name }) => !names.includes(name)),
    layers: targets.map(([to, at]) => ({
      to,
      values: plane(value, axes, at),
      errors: plane(error, axes, at),
    })),
    note: converged ? undefined : 'Less accurate where the read-out has a ± bound.',
  };
}

/** A clock with no limit cannot be drawn, and gives its place to the next that has one. */
function drawnClocks({ drawn, limits }: Question<number>): string[] {
  return [...new Set([...drawn, ...limits.keys()])]
    .filter((name) => limits.get(name) !== Infinity)
    .slice(0, 2);
}

/** Parts of a round length where the limit allows, so that a policy such as 3 years is among the times. */
function roundParts(limit: number, most: number): number {
  const unit = 10 ** Math.floor(Math.log10(limit / most));
  const counts = ROUND_STEPS.map((step) => withoutNoise(limit / (step * unit)));
  return counts.find((count) => Number.isInteger(count) && count <= most && count >= most / 3) ?? most;
}

/** One entry of each term, over one or two axes. The other axes have a single point. */
function plane(
  { horizon, rows, cols, data }: MatrixSequence,
  [across, upwards]: readonly number[],
  entry: number,
): Float64Array {
  const strides = horizon.map((_, u) =>
    horizon.slice(u + 1).reduce((size, last) => size * (last + 1), rows * cols),
  );
  const [height, stride] = upwards === undefined ? [1, 0] : [horizon[upwards] + 1, strides[upwards]];
  return new Float64Array((horizon[across] + 1) * height).map(
    (_, at) => data[entry + Math.floor(at / height) * strides[across] + (at % height) * stride],
  );
}
