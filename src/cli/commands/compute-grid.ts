// `compute --horizon`: a quantity at every point of a grid.
import { unknownName } from '../../base/checks.js';
import { show, unexpected } from '../../base/errors.js';
import { noticesOf } from '../../base/notice.js';
import { chainParts, optionsOf } from '../../chain/chain.js';
import { sequenceTable, withoutNoise } from '../../formats/table.js';
import { MarkovRenewalChain, MatrixSequence, type SequenceData } from '../../index.js';
import { checkClockCount } from '../../plot/figure.js';
import { swappedClocks } from '../../reliability/swapped.js';
import { openJson } from '../input.js';
import { byNameIfNamed, forEveryClock, inClockOrder, type PerClock } from '../per-clock.js';
import type { Tabular } from '../tabular.js';
import { type ComputeJob, requestOf, titleOf } from './compute-request.js';
import { onTimes } from './compute-times.js';

/** How many parts each clock is cut into where no step is given, on one clock, on two, and on more. */
const TIMES_OF_A_MEASURE = [100, 20, 8];
const STEPS_OF_A_GRID = [2000, 200, 40];
/** No figure shows more than this, and each point of a map is held to it. */
const TOLERANCE_OF_A_MAP = 1e-3;

export async function upToHorizon(job: ComputeJob, horizon: PerClock, isFigure: boolean): Promise<Tabular> {
  const { quantity, given } = job;
  const chain = given.steps ? withSteps(job.chain, checkSteps(given.steps, job.chain)) : job.chain;
  const ends = inClockOrder(horizon, chain.axes);
  ends.forEach((end, u) => checkEnd(chain, end, u));
  const asTyped = byNameIfNamed(horizon, ends, chain);
  job.session.warn(...swappedClocks(chainParts(chain), 'horizon', asTyped, ends));
  if (isFigure) checkClockCount(ends.filter(Boolean).length, 'choose among them with --marginal');
  const needsStep = chain.axes.map(({ step }, u) => step === undefined && chainParts(chain).continuous[u]);
  const partsOf = (counts: readonly number[]): number => counts[Math.min(ends.length, counts.length) - 1];

  // Where a jump does not start a unit afresh there is no grid, but a measure can be had at any times.
  const { repair, usageRate } = chainParts(chain);
  const hasNoGrid = !quantity.isOfLife && (repair === 'minimal' || usageRate === 'per-unit');
  if ((needsStep.includes(true) || hasNoGrid) && quantity.atTimes) {
    const times = ends.map((end, u) =>
      evenly(end, partsOf(TIMES_OF_A_MEASURE), chainParts(chain).continuous[u]),
    );
    const tolerance = given.tolerance ?? (ends.length > 1 ? TOLERANCE_OF_A_MAP : undefined);
    return onTimes({ ...job, chain, given: { ...given, tolerance } }, times, true);
  }
  const unused = (['tolerance', 'maxPoints'] as const).find((key) => given[key] !== undefined);
  if (unused) throw unexpected(unused, given[unused], 'left out on a grid, which is not refined');
  // A mass means nothing without its step, so the user must choose that one.
  if (!needsStep.includes(true) || quantity.isMass || given.forcing) return onGrid({ ...job, chain }, ends);
  const steps = ends.map((end, u) =>
    needsStep[u] ? (end || Number.EPSILON) / (partsOf(STEPS_OF_A_GRID) + 0.5) : null,
  );
  return onGrid({ ...job, chain: withSteps(chain, steps) }, ends);
}

async function onGrid(job: ComputeJob, ends: readonly number[]): Promise<Tabular> {
  const { name, quantity, chain, given, session } = job;
  const { to } = given;
  if (to !== undefined && !chain.states.includes(to)) throw unknownName('--to', 'state', to, chain.states);
  const open = (value: unknown): MatrixSequence => MatrixSequence.from(value as SequenceData);
  const forcing = given.forcing !== undefined && { forcing: await openJson(given.forcing, session, open) };
  // On a clock with a step h, index k stands for the time (k + ½)h: the last is the first to reach the horizon.
  const horizon = chain.axes.map(({ step }, u) =>
    step === undefined ? ends[u] : Math.max(0, Math.ceil(ends[u] / step - 0.5 - 1e-9)),
  );
  const whole = quantity.onGrid?.(chain, requestOf(job, { horizon, ...forcing })) as MatrixSequence;
  session.warn(...noticesOf(whole.warnings));
  const sequence = to === undefined ? whole : oneColumn(whole, to);
  return {
    sequence,
    table: sequenceTable(sequence, quantity),
    caption: { title: titleOf(name), subtitle: quantity.meaning, unit: quantity.unit },
  };
}

function checkSteps(steps: PerClock<number | null>, chain: MarkovRenewalChain): readonly (number | null)[] {
  const each = forEveryClock(steps, chain.axes, null);
  const bad = each.find((step) => step !== null && !(step > 0 && step < Infinity));
  if (bad !== undefined) throw unexpected('A step in --steps', bad, 'a number above 0');
  return each;
}

/** A step of null keeps the model's. */
function withSteps(chain: MarkovRenewalChain, steps: readonly (number | null)[]): MarkovRenewalChain {
  const axes = chain.axes.map(({ name, step }, u) => ({ name, step: steps[u] ?? step }));
  return new MarkovRenewalChain({ ...chain.toJSON(), axes }, optionsOf(chain));
}

function checkEnd(chain: MarkovRenewalChain, end: number, u: number): void {
  const { name, step = 1 } = chain.axes[u];
  const place = `--horizon on the clock ${show(name)}`;
  if (!(end >= 0 && end / step < 2 ** 53)) throw unexpected(place, end, 'from 0 to 2^53 steps');
  if (!Number.isInteger(end) && !chainParts(chain).continuous[u])
    throw unexpected(place, end, 'a whole number, unless --steps gives that clock a step');
}

/** Times from 0 to `end` in equal parts, or as nearly as whole numbers allow. */
function evenly(end: number, parts: number, isContinuous: boolean): number[] {
  const round = isContinuous ? withoutNoise : Math.round;
  return [...new Set(Array.from({ length: parts + 1 }, (_, n) => round((end * n) / parts)))];
}

function oneColumn(sequence: MatrixSequence, name: string): MatrixSequence {
  const { horizon, rows, cols, rowNames, colNames = [], axes, warnings, data } = sequence;
  if (cols === 1) return sequence;
  const column = MatrixSequence.zeros({ horizon, rows, cols: 1, rowNames, colNames: [name], axes, warnings });
  const j = colNames.indexOf(name);
  for (let at = 0; at < column.data.length; at++) column.data[at] = data[at * cols + j];
  return column;
}
