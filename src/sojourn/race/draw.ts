// Draws of a time given that it wins, by rejection under a staircase that follows the chance of being unbeaten.
// A rare win then costs no more tries than a common one.
import type { Random } from '../law.js';
import { chooser } from '../table.js';
import { dividing, type Integrand } from './integral.js';

/** No step wastes more than this share of the chance of winning. */
const WASTE = 1 / 16;

/** `unbeaten` is the chance that a time wins, and `chance` its mean. */
export function winningDraw(
  integrand: Integrand,
  unbeaten: (x: number) => number,
  chance: number,
): (random: Random) => number {
  const { family, start } = integrand;
  const stretch = dividing(integrand);
  const steps: { from: number; to: number; own: number; height: number }[] = [];
  const cover = (from: number, to: number): void => {
    const first = family.continuous ? from : from + 1;
    const [own, height, cut] = [stretch.chance(from, to), unbeaten(first), stretch.middle(from, to)];
    if (own * (height - unbeaten(to)) > WASTE * chance && cut > from && cut < to) {
      cover(from, cut);
      cover(cut, to);
    } else if (own * height > 0) {
      steps.push({ from, to, own, height });
    }
  };
  cover(start, Infinity);
  const choose = chooser(steps.map(({ own, height }) => own * height));

  return (random) => {
    for (;;) {
      const { from, to, own, height } = steps[choose(random())];
      const share = random();
      const x = family.quantile(family.cdf(from) + share * own, family.survival(to) + (1 - share) * own);
      // Rounding may carry a quantile just outside its step.
      const inside = Math.min(Math.max(x, family.continuous ? from : from + 1), to);
      if (random() * height < unbeaten(inside)) return inside;
    }
  };
}
