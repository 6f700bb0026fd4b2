// The flags that say what a warranty covers and what it pays, as the library's options.
import type { Option } from 'commander';
import { checkChoice } from '../base/checks.js';
import { show, unexpected } from '../base/errors.js';
import type {
  ByClock,
  Cost,
  MarkovRenewalChain,
  TransitionCost,
  WarrantyOptions,
  WarrantyTerms,
} from '../index.js';
import { withoutNoise } from '../formats/table.js';
import { parseClaimCosts } from '../reliability/costs.js';
import { type NamedJump, jumpKey, jumpsInWords, jumpsOf, soundsDown } from '../report/jumps.js';
import { costFacts, type Fact } from '../report/question.js';
import { steepDiscount } from '../report/slips.js';
import { repeatedFlag } from './flags.js';
import { mistake } from './messages.js';
import { forEveryClock, type PerClock } from './per-clock.js';
import type { Session } from './session.js';
import { readNames, readNumber, regrouped, splitAssignment } from './values.js';

export type GivenLimits = readonly (number | null)[];

/** The library's own limit, which must be applied before the lists are made. */
const MAX_SURFACE_STEPS = 100_000;

export function readCover(
  corners: readonly ByClock<number | null>[],
  region: string | undefined,
): Pick<WarrantyTerms<WarrantyOptions>, 'limits' | 'region'> {
  if (region !== undefined) checkChoice(region, '--region', ['rectangles', 'triangle', 'boundary']);
  if (region === 'rectangles') return { region: { rectangles: corners } };
  if (region === 'boundary') return { region: { boundary: corners as ByClock<number>[] } };
  if (corners.length > 1) {
    throw mistake(
      `--limits is given ${corners.length} times, but only --region rectangles or boundary takes several.`,
    );
  }
  return region === 'triangle' ? { region: { triangle: corners[0] } } : { limits: corners[0] };
}

/** For each clock, so many equal steps up to its limit. */
export function surfaceLimits(
  limits: GivenLimits,
  counts: PerClock,
  chain: MarkovRenewalChain,
): GivenLimits[] {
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

export function claimCostFlag(): Option {
  const help =
    'FROM,TO=COST for one transition, or a bare cost for all others; may be repeated. A cost may be a distribution in JSON, as in a model (default: each claim costs 1)';
  return repeatedFlag('--cost <COST>', help);
}

export function readCosts(
  texts: readonly string[],
  chain: MarkovRenewalChain,
  session: Session,
): TransitionCost[] {
  return readPrices(texts, chain, session, (text) => readNumber(text, '--cost'));
}

/** As `readCosts`, where a cost may also be a distribution. */
export function readClaimCosts(
  texts: readonly string[],
  chain: MarkovRenewalChain,
  session: Session,
): TransitionCost<Cost>[] {
  return readPrices(texts, chain, session, (text): Cost => {
    if (!isJson(text)) return readNumber(text, '--cost');
    try {
      return JSON.parse(text) as Cost;
    } catch {
      throw unexpected('--cost', text, 'valid JSON, such as {"family":"gamma","shape":2,"scale":450}');
    }
  });
}

/** A distribution is stated by its mean. */
export function claimCostFacts(
  chain: MarkovRenewalChain,
  costs: readonly TransitionCost<Cost>[] | undefined,
): Fact[] {
  const costOf = parseClaimCosts(chain.states, { costs });
  const placeOf = (state: string | number): number => chain.states.indexOf(String(state));
  const means = costs?.map(({ from, to }) => ({
    from,
    to,
    cost: withoutNoise(costOf(placeOf(from), placeOf(to)).mean),
  }));
  const isRandom = costs?.some(({ cost }) => typeof cost !== 'number');
  return [
    ...costFacts(chain, means),
    ...(isRandom ? [['random costs', 'stated by their means'] as const] : []),
  ];
}

function isJson(text: string): boolean {
  return text.trimStart().startsWith('{');
}

/** `from,to=cost` prices one transition, and a bare cost all the others. */
function readPrices<Amount>(
  texts: readonly string[],
  chain: MarkovRenewalChain,
  session: Session,
  readAmount: (text: string) => Amount,
): TransitionCost<Amount>[] {
  const costs = new Map<string, TransitionCost<Amount>>();
  let usual: Amount | undefined;
  for (const text of texts) {
    const { subject, value } = splitAssignment(text);
    const pair = subject === undefined ? undefined : regrouped(readNames(subject, '--cost'), chain.states);
    if (pair ? pair.length !== 2 : text.includes(',') && !isJson(text)) {
      throw unexpected(
        '--cost',
        text,
        'a number such as 4200, or a transition and its cost as in up,down=4200',
      );
    }
    const jump = pair && { from: pair[0], to: pair[1] };
    if (jump ? costs.has(jumpKey(jump)) : usual !== undefined) {
      throw mistake(
        `--cost ${show(text)} prices the same transitions as an earlier one, but each may have only one cost.`,
      );
    }
    const cost = readAmount(value);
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
function warnOfPricedReturns(jumps: readonly NamedJump[], session: Session): void {
  const returns = jumps.filter(({ from, to }) => soundsDown(from) && !soundsDown(to));
  if (returns.length === 0 || !jumps.some(({ to }) => soundsDown(to))) return;
  session.warn(
    `A bare --cost also prices the return to service ${show(jumpsInWords(returns))}; to price failures alone, name each as in --cost FROM,TO=COST.`,
  );
}

/** The library allows them, but on a command line a pair written the wrong way round is the likelier cause. */
function warnOfIdleCosts(
  costs: readonly TransitionCost<unknown>[],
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
