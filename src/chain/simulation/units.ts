// How the sojourns of one simulated unit are drawn: each afresh, at a rate that the unit keeps, or under minimal repair.
import { log } from '../../math/elementary.js';
import { pick } from '../../math/lists.js';
import { leastReaching } from '../../math/roots.js';
import { type LogSurvival, logSurvivalOf } from '../../sojourn/hazard.js';
import { revealedRate } from '../../sojourn/in-service.js';
import type { Random, Scalar } from '../../sojourn/law.js';
import { chooser } from '../../sojourn/table.js';
import { lifeAtRate, sinceShift, slopesAt, usagesOf } from '../../sojourn/usage.js';
import { checkRepair } from '../model/assumptions.js';
import type { ChainParts, Jump } from '../model/parts.js';
import { checkElapsed } from '../model/start.js';
import { hiddenRate, keepsRate, unitRateOf } from '../model/unit-rate.js';

/** Draws what a new unit keeps for good, and gives the function that draws its sojourns. */
export type DrawUnit = (random: Random) => (jump: Jump) => number[];

/** `start` is what `parseStart` makes of `whole` and `elapsed`. */
export function unitDrawer(whole: ChainParts, start: ChainParts, elapsed: unknown): DrawUnit {
  if (whole.repair === 'minimal' && whole.transitions.length > 0) {
    checkRepair(whole, 'minimal');
    return underMinimalRepair(whole, elapsed === undefined ? undefined : checkElapsed(whole, elapsed));
  }
  if (!keepsRate(start) || start.line) return (random) => (jump) => jump.law.sample(random);
  const { components, at } = unitRateOf(start);
  const drawRate = rateDrawer(components);
  const places = new Map(start.transitions.map((jump, n) => [jump, n]));
  return (random) => {
    const { parts, slopes } = at(drawRate(random));
    return (jump) => {
      const [time] = parts.transitions[places.get(jump) ?? 0].law.sample(random);
      return slopes.map((slope) => (time === Infinity ? time : slope * time));
    };
  };
}

function rateDrawer(components: readonly { weight: number; rate: Scalar }[]): (random: Random) => number {
  const choose = chooser(components.map(({ weight }) => weight));
  return (random) => {
    const { family, shift } = components[choose(random())].rate;
    return shift + family.sample(random);
  };
}

/** The failures of the one transition are a Poisson process along the unit's path through time. */
function underMinimalRepair(
  { transitions: [jump] }: ChainParts,
  elapsed: readonly number[] | undefined,
): DrawUnit {
  const { law, axes } = jump.joint ?? { law: jump.law, axes: [0, 1] };
  const lives = [{ weight: 1, law }];
  const usages = usagesOf(lives);
  if (!usages) {
    const logSurvival = logSurvivalOf(lives);
    return (random) => failuresAlong(logSurvival, elapsed?.[0], { origin: [0], slopes: [1] }, random);
  }
  if (jump.joint && elapsed?.some(Boolean)) throw hiddenRate();
  const [{ usage }] = usages;
  const readings = elapsed?.length === 2 ? elapsed : [0, 0];
  const revealed = revealedRate(usage, readings);
  const since = revealed === undefined ? 0 : sinceShift(usage, readings)[0];
  const origin = usage.shift.map((by, u) => (revealed === undefined ? by - readings[u] : 0));
  const drawRate = rateDrawer(usages.map(({ weight, usage }) => ({ weight, rate: usage.rate })));
  return (random) => {
    const rate = revealed ?? drawRate(random);
    const line = { origin: pick(origin, axes), slopes: pick(slopesAt(usage, rate), axes) };
    return failuresAlong(lifeAtRate(usages, rate).logSurvival, since, line, random);
  };
}

/** Each call gives the time to the next failure of a unit that has lasted to the age `since`, or is new. */
function failuresAlong(
  logSurvival: LogSurvival,
  since: number | undefined,
  { origin, slopes }: { origin: readonly number[]; slopes: readonly number[] },
  random: Random,
): () => number[] {
  let [age, level, lead] = [since ?? 0, since === undefined ? 0 : logSurvival(since), origin];
  return () => {
    level += log(random());
    const next = leastReaching((time) => logSurvival(time) <= level, age, false);
    const sojourn = slopes.map((slope, u) => (next === Infinity ? next : lead[u] + slope * (next - age)));
    [age, lead] = [next, slopes.map(() => 0)];
    return sojourn;
  };
}
