// The flags that say what a warranty covers and what it pays, as the library's options.
import { checkChoice } from '../base/checks.js';
import { show, unexpected } from '../base/errors.js';
import type { MarkovRenewalChain, TransitionCost, WarrantyOptions } from '../index.js';
import { withoutNoise } from '../formats/table.js';
import { type Jump, jumpKey, jumpsInWords, jumpsOf, soundsDown } from '../report/jumps.js';
import { steepDiscount } from '../report/slips.js';
import { mistake } from './messages.js';
import { forEveryClock, type PerClock } from './per-clock.js';
import type { Session } from './session.js';
import { readNames, readNumber, regrouped, splitAssignment } from './values.js';

export type Limits = readonly (number | null)[];

/** The library's own limit, which must be applied before the lists are made. */
const MAX_SURFACE_STEPS = 100_000;

export function readCover(
  corners: readonly Limits[],
  region: string | undefined,
): Pick<WarrantyOptions, 'limits' | 'region'> {
  if (region !== undefined) checkChoice(region, '--region', ['rectangles', 'triangle', 'boundary']);
  if (region === 'rectangles') return { region: { rectangles: corners } };
  if (region === 'boundary') return { region: { boundary: corners as number[][] } };
  if (corners.length > 1) {
    throw mistake(
      `--limits is given ${corners.length} times, but only --region rectangles or boundary takes several.`,
    );
  }
  return region === 'triangle' ? { region: { triangle: corners[0] } } : { limits: corners[0] };
}

/** For each clock, so many equal steps up to its limit. */
export function surfaceLimits(limits: Limits, counts: PerClock, chain: MarkovRenewalChain): Limits[] {
  const each = forEveryClock(counts, chain.axes, 1);
  if (!each.every((count) => Number.isInteger(count) && count >= 1 && count <= MAX_SURFACE_STEPS)) {
    throw unexpected('--surface', counts.values.join(), `whole numbers from 1 to ${MAX_SURFACE_STEPS}`);
  }
  return limits.map((limit, u) =>
    limit === null || limit <= 0
      ? [limit]
      : Array.from({ length: each[u] }, (_, n) => withoutNoise((limit * (n + 1)) / each[u])),
  );
}

/** `from,to=cost` prices one transition, and a bare cost all the others. */
export function readCosts(
  texts: readonly string[],
  chain: MarkovRenewalChain,
  session: Session,
): TransitionCost[] {
  const costs = new Map<string, TransitionCost>();
  let usual: number | undefined;
  for (const text of texts) {
    const { subject, value } = splitAssignment(text);
    const pair = subject === undefined ? undefined : regrouped(readNames(subject, '--cost'), chain.states);
    if (pair ? pair.length !== 2 : text.includes(',')) {
      throw unexpected(
        '--cost',
        text,
        'a number such as 4200, or a transition and its cost as in up,down=4200',
      );
    }
    const jump = pair && { from: pair[0], to: pair[1] };
    if (jump ? costs.has(jumpKey(jump)) : usual !== undefined) {
      throw mistake(
        `--cost ${show(text)} prices the same jumps as an earlier one, but each may have only one cost.`,
      );
    }
    const cost = readNumber(value, '--cost');
    if (jump) costs.set(jumpKey(jump), { ...jump, cost });
    else usual = cost;
  }
  warnOfIdleCosts([...costs.values()], chain, session);
  if (usual === undefined) return [...costs.values()];
  const others = jumpsOf(chain.toJSON()).filter((jump) => !costs.has(jumpKey(jump)));
  if (usual !== 0) warnOfPricedReturns(others, session);
  return [...costs.values(), ...others.map((jump) => ({ ...jump, cost: usual }))];
}

/** A price for the end of a repair as well as for the failure doubles the answer, and a table would not show it. */
function warnOfPricedReturns(jumps: readonly Jump[], session: Session): void {
  const returns = jumps.filter(({ from, to }) => soundsDown(from) && !soundsDown(to));
  if (returns.length === 0 || !jumps.some(({ to }) => soundsDown(to))) return;
  session.warn(
    `A bare --cost also prices the return to service ${show(jumpsInWords(returns))}; to price failures alone, name each as in --cost FROM,TO=COST.`,
  );
}

/** The library allows them, but on a command line a pair written the wrong way round is the likelier cause. */
function warnOfIdleCosts(
  costs: readonly TransitionCost[],
  chain: MarkovRenewalChain,
  session: Session,
): void {
  const jumps = new Set(jumpsOf(chain.toJSON()).map(jumpKey));
  for (const { from, to } of costs) {
    const isKnown = [from, to].every((state) => chain.states.includes(String(state)));
    if (!isKnown || jumps.has(jumpKey({ from, to }))) continue;
    session.warn(
      `The model has no transition from ${show(from)} to ${show(to)}, so its --cost adds nothing.`,
    );
  }
}

export function readDiscount(
  text: string,
  chain: MarkovRenewalChain,
  session: Session,
  axis?: string,
): WarrantyOptions['discount'] {
  const { subject = axis, value } = splitAssignment(text);
  if (subject === undefined && chain.axes.length > 1) {
    throw unexpected('--discount', text, `a clock and a rate, as in ${chain.axes[0].name}=0.05`);
  }
  const discount = { axis: subject, rate: readNumber(value, '--discount') };
  session.warn(...steepDiscount(chain, discount));
  return discount;
}
