// A list of times in the wrong order of clocks gives a tiny number and no error, so it gets a warning.
import { MarkovRenewalError } from '../base/errors.js';
import type { Notice } from '../base/notice.js';
import type { ChainParts } from '../chain/model/parts.js';
import { pick } from '../math/lists.js';
import type { Law, Random } from '../sojourn/law.js';
import { createRandom } from '../sojourn/random.js';

/** Times are out of proportion where, counted in sojourns, one is this many times another. */
const OUT_OF_PROPORTION = 100;
const DRAWS = 16;

/**
 * The warning for `times`, which the caller wrote as `given` under the option `key`, if two of them are out of
 * proportion to the sojourns, and would be far nearer to it the other way round. Names are taken at their word.
 */
export function swappedClocks(
  parts: ChainParts,
  key: string,
  given: unknown,
  times: readonly number[],
): Notice[] {
  const clocks = [...times.keys()].filter((u) => times[u] > 0);
  const own = pick(times, clocks);
  if (!Array.isArray(given) || !(Math.max(...own) > 4 * Math.min(...own))) return [];
  const sizes = logSizes(parts);
  const isSwapped = (u: number, v: number): boolean => {
    const [here, there] = [Math.log(times[u]), Math.log(times[v])];
    // With one limit alone, it is judged by the number of sojourns that it spans.
    if (there === Infinity) return isFarWorse(here - sizes[u], here - sizes[v], 10 * OUT_OF_PROPORTION);
    return isFarWorse(
      here - there - (sizes[u] - sizes[v]),
      there - here - (sizes[u] - sizes[v]),
      OUT_OF_PROPORTION,
    );
  };
  const pair = clocks.flatMap((u) => clocks.map((v) => [u, v])).find(([u, v]) => u !== v && isSwapped(u, v));
  if (!pair) return [];
  const inWords = (u: number): string =>
    `${parts.axes[u].name} = ${times[u] < Infinity ? times[u] : 'no limit'}`;
  const read = pair.sort((u, v) => u - v).map(inWords);
  const text = `options.${key} is read as ${read.join(', ')}, which is far out of proportion to the model's lives; are they the wrong way round? Give them by name to be sure.`;
  return [{ code: 'swapped-clocks', option: key, text }];
}

/** Of two logarithms of a disproportion. */
function isFarWorse(asGiven: number, swapped: number, factor: number): boolean {
  return Math.abs(asGiven) > Math.log(factor) && Math.abs(swapped) < Math.abs(asGiven) / 2;
}

/** For each clock, the logarithm of a typical sojourn. Draws cost less than moments, which may not exist. */
function logSizes({ axes, transitions }: ChainParts): number[] {
  const random = createRandom(1);
  const draws = Array.from({ length: transitions.length && DRAWS }, (_, n) =>
    drawFrom(transitions[Math.floor((n * transitions.length) / DRAWS)].law, random),
  );
  return axes.map((_, u) => {
    const times = draws.map((draw) => draw[u]).filter((time) => time > 0 && time < Infinity);
    return Math.log(times.sort((a, b) => a - b)[Math.floor(0.75 * times.length)]);
  });
}

/** A user's own distribution may refuse a draw, and still serve the question. */
function drawFrom(law: Law, random: Random): number[] {
  try {
    return law.sample(random);
  } catch (error) {
    if (error instanceof MarkovRenewalError) return [];
    throw error;
  }
}
