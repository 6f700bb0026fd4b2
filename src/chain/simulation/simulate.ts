import type { TimeVector } from '../../base/box.js';
import { checkChoice, checkInteger } from '../../base/checks.js';
import type { ByName } from '../../base/clocks.js';
import { MarkovRenewalError, show } from '../../base/errors.js';
import type { Random } from '../../sojourn/law.js';
import { createRandom } from '../../sojourn/random.js';
import { chooser } from '../../sojourn/table.js';
import { parseCall } from '../call.js';
import type { ChainSource } from '../chain.js';
import { closedClasses } from '../moments/long-run.js';
import { reachedFrom } from '../model/graph.js';
import { parseStart, type StartOptions } from '../model/start.js';
import { keepsRate } from '../model/unit-rate.js';
import { meanOn } from '../moments/moments.js';
import { sum } from '../../math/lists.js';
import { type ChainParts, type Jump, oncePerLaw, outgoing } from '../model/parts.js';
import { checkTimes, SamplePath } from './path.js';
import { type DrawUnit, unitDrawer } from './units.js';

export interface SimulateOptions extends StartOptions {
  /** Any whole number. The same seed gives the same paths on every platform. */
  readonly seed: number;
  /** How far to follow each clock, in the model's own units. */
  readonly horizon: TimeVector;
  /** 1 by default. Asking for more leaves the first ones as they were. */
  readonly paths?: number;
  /**
   * A path ends with the jump that takes `'every'` clock past the horizon (the default), which its marginals need,
   * or `'any'` clock, which is enough for all else.
   */
  readonly until?: 'every' | 'any';
}

/** The most entries into states that are held at once: about 700 MB on two axes. */
const MAX_ENTRIES = 4_000_000;

/** Seeded sample paths of a chain. */
export function simulate(chain: ChainSource, options: ByName<SimulateOptions>): SamplePath[] {
  return [...samplePaths(chain, options, { kept: true })];
}

/**
 * The same paths one at a time. Unless they are all `kept`, the limit applies to each alone.
 * The arguments are checked at once, before any path is asked for.
 */
export function samplePaths(
  chain: ChainSource,
  options: ByName<SimulateOptions>,
  { kept = false } = {},
): Generator<SamplePath> {
  const { whole: parts, given } = parseCall(chain, options, ['seed', 'horizon', 'paths', 'until']);
  const random = createRandom(checkInteger(given.seed, 'seed', -Infinity));
  const count = checkInteger(given.paths ?? 1, 'paths');
  const start = parseStart(parts, given).parts;
  const walk = planWalk(
    parts,
    start,
    unitDrawer(parts, start, given.elapsed),
    checkTimes(given.horizon, 'horizon', parts.axes),
    checkChoice(given.until ?? 'every', 'until', ['every', 'any']),
  );
  const expected = (kept ? count : Math.min(count, 1)) * (1 + fewestJumps(walk));
  if (expected > MAX_ENTRIES)
    throw tooLong(walk, `about ${Number(expected.toPrecision(2))} transitions or more`);
  return drawPaths(walk, random, count, kept);
}

interface Walk {
  /** The caller's chain. For a unit in service, `parts` has one more state. */
  readonly names: ChainParts;
  readonly parts: ChainParts;
  readonly drawUnit: DrawUnit;
  readonly horizon: readonly number[];
  readonly until: 'every' | 'any';
  readonly jumps: readonly Jump[][];
  /** Each turns a uniform number into the first state, or into one of a state's jumps. */
  readonly chooseStart: (uniform: number) => number;
  readonly chooseJump: readonly ((uniform: number) => number)[];
  /** For each state and axis, whether that clock has stopped for good, so that there is no waiting for it. */
  readonly stopped: readonly boolean[][];
}

function planWalk(
  names: ChainParts,
  parts: ChainParts,
  drawUnit: DrawUnit,
  horizon: readonly number[],
  until: Walk['until'],
): Walk {
  const jumps = outgoing(parts);
  const still = oncePerLaw((law) => horizon.map((_, u) => law.marginal([u]).isInstant()));
  const stopped = parts.states.map(() => horizon.map(() => false));
  for (const members of closedClasses(parts)) {
    const clocks = horizon.map((_, u) => members.every((i) => jumps[i].every(({ law }) => still(law)[u])));
    for (const i of members) stopped[i] = clocks;
  }
  const chooseJump = jumps.map((out) =>
    out.length > 1 ? chooser(out.map(({ probability }) => probability)) : () => 0,
  );
  return {
    names,
    parts,
    drawUnit,
    horizon,
    until,
    jumps,
    chooseStart: chooser(parts.initial),
    chooseJump,
    stopped,
  };
}

function* drawPaths(walk: Walk, random: Random, count: number, kept: boolean): Generator<SamplePath> {
  const { onProgress } = walk.parts.settings;
  let entries = 0;
  let reported = 0;
  for (let n = 1; n <= count; n++) {
    const path = drawPath(walk, random, MAX_ENTRIES - (kept ? entries : 0));
    entries += path.states.length;
    if (onProgress && (entries - reported > 20_000 || n === count)) {
      reported = entries;
      onProgress(n / count);
    }
    yield path;
  }
}

function drawPath(walk: Walk, random: Random, room: number): SamplePath {
  const { parts, horizon, jumps, stopped } = walk;
  let state = walk.chooseStart(random());
  let time = horizon.map(() => 0);
  const [states, times, sojourns] = [[parts.states[state]], [time], [[...time]]];
  const over =
    walk.until === 'any'
      ? (): boolean => time.some((value, u) => value > horizon[u])
      : (): boolean => time.every((value, u) => value > horizon[u] || stopped[state][u]);

  const drawSojourn = walk.drawUnit(random);
  let absorbed = jumps[state].length === 0;
  while (!absorbed && !over()) {
    if (states.length >= room) throw tooLong(walk, 'more transitions');
    const jump = jumps[state][walk.chooseJump[state](random())];
    const sojourn = drawSojourn(jump);
    // A sojourn that never ends, as that of a cured unit, makes no jump.
    absorbed = sojourn.includes(Infinity);
    if (absorbed) break;
    state = jump.to;
    absorbed = jumps[state].length === 0;
    time = time.map((value, u) => value + sojourn[u]);
    states.push(parts.states[state]);
    times.push(time);
    sojourns.push(sojourn);
  }
  // Copies have no spare capacity, which would be most of the memory of many short paths.
  return SamplePath.create(walk.names, {
    states: states.slice(),
    times: times.slice(),
    sojourns: sojourns.slice(),
    absorbed,
  });
}

/** By Wald's identity, a clock needs on average no fewer jumps than its horizon over the longest mean sojourn. */
function fewestJumps({ parts, horizon, until, jumps, stopped }: Walk): number {
  if (parts.repair === 'minimal' || keepsRate(parts)) return 0;
  const starts = parts.initial.map((probability) => probability > 0);
  const states = reachedFrom(parts.transitions, starts).flatMap((reached, i) => (reached ? [i] : []));
  if (states.some((i) => jumps[i].length === 0)) return 0;
  const needed = horizon.map((last, u) => {
    if (last === 0 || (until === 'every' && states.some((i) => stopped[i][u]))) return 0;
    const mean = oncePerLaw((law) => knownMean(() => meanOn(law, u)));
    const means = states.map((i) => sum(jumps[i].map(({ probability, law }) => probability * mean(law))));
    return last / Math.max(...means);
  });
  return until === 'every' ? Math.max(...needed) : 1 / sum(needed.map((jumpCount) => 1 / jumpCount));
}

/** A law of the user's own can be drawn from even where its mean cannot be summed. It then gives no bound. */
function knownMean(mean: () => number): number {
  try {
    return mean();
  } catch (error) {
    if (error instanceof MarkovRenewalError && error.code === 'INACCURATE') return Infinity;
    throw error;
  }
}

function tooLong({ horizon, until }: Walk, needed: string): MarkovRenewalError {
  const advice = until === 'every' && horizon.length > 1 ? ', or options.until "any"' : '';
  return new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `The simulation to horizon ${show(horizon)} needs ${needed}, but the limit is ${MAX_ENTRIES}; ask for a nearer horizon or fewer paths${advice}.`,
  );
}
