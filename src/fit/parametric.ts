// Maximum likelihood, block by block.
import { MarkovRenewalError, show } from '../base/errors.js';
import type { SojournModel } from '../sojourn/model.js';
import { type BlockLikelihood, blockLikelihood } from './block-likelihood.js';
import { type Block, findBlocks, showScope, type Source, type Unknown } from './blocks.js';
import { showPath, valueAt } from './family/form.js';
import { moved } from './optimise/derivatives.js';
import { dot, type Matrix, times, type Vector } from './optimise/matrices.js';
import type { Outcome } from './optimise/maximise.js';
import { findMaximum, findMaximumAgain, isRegular } from './optimise/search.js';
import type { Scope, Settings } from './options.js';
import type { Estimate, FittedParameter } from './result.js';
import { CENSORED, type Counted, type Departures, showSpell, type Tally, totalCount } from './tally.js';

/** The maximum of each block of the records themselves, from which the searches for resamples start. */
export type Maxima = Map<string, Outcome>;

/** `maxima` is filled by the first call and read by later ones. */
export function estimateParametric(
  states: readonly Departures[],
  settings: Settings,
  tally: Tally,
  maxima: Maxima,
): Estimate {
  const isFirst = maxima.size === 0;
  const { sources, blocks } = findBlocks(states, settings, tally);
  const sojourns = new Map<Unknown, SojournModel>();
  const probabilities = new Map<Source, number[]>();
  const parameters: FittedParameter[] = [];
  let [logLikelihood, parameterCount] = [0, 0];

  for (const block of blocks) {
    const likelihood = blockLikelihood(block, settings);
    const key = JSON.stringify(
      [block.laws, ...block.tied.map(({ laws }) => laws)].map((laws) => laws.map((law) => law.key)),
    );
    const known = maxima.get(key);
    const starts = (): Vector[] => checkedStarts(likelihood, settings, tally);
    const outcome = known ? findMaximumAgain(likelihood, known, starts) : findMaximum(likelihood, starts());
    const estimates = estimatesOf(block, likelihood, tally);
    if (!outcome.metric) throw noMaximum(block, estimates(outcome.point), tally);
    if (isFirst) maxima.set(key, outcome);

    const found = likelihood.unpack(outcome.point);
    block.laws.forEach((law, i) => sojourns.set(law, law.form.model(found.laws[i])));
    block.tied.forEach((source, s) => probabilities.set(source, found.probabilities[s]));
    parameters.push(...withErrors(estimates, likelihood, outcome.point, outcome.metric.covariance));
    logLikelihood += outcome.value;
    parameterCount += outcome.point.length;
  }

  // Where no censored spell bears on them, the probabilities of a state's exits are their frequencies.
  for (const source of sources.filter(({ isTied }) => !isTied)) {
    const counts = source.exits.map(({ cases }) => totalCount(cases));
    const total = counts.reduce((a, b) => a + b);
    probabilities.set(
      source,
      counts.map((count) => count / total),
    );
    parameterCount += counts.length - 1;
    if (counts.length === 1) continue;
    source.exits.forEach(({ to }, j) => {
      const estimate = counts[j] / total;
      const standardError = Math.sqrt((estimate * (1 - estimate)) / total);
      parameters.push({
        ...named({ from: source.from, to }, tally),
        name: 'probability',
        estimate,
        standardError,
      });
      logLikelihood += counts[j] * Math.log(estimate);
    });
  }

  const transitions = sources.flatMap((source) =>
    source.exits.map(({ to }, j) => ({
      from: source.from,
      to,
      probability: (probabilities.get(source) as number[])[j],
      sojourn: sojourns.get(source.laws[j]) as SojournModel,
    })),
  );
  return {
    transitions,
    logLikelihood,
    parameterCount,
    parameters,
    warnings: cautions(blocks, sources, parameters, settings, tally),
  };
}

/** The starts at which every spell is possible. Starts are broad, so a spell that has none is outside the family. */
function checkedStarts(likelihood: BlockLikelihood, settings: Settings, tally: Tally): Vector[] {
  const starts = likelihood.starts();
  const usable = starts.filter((start) => likelihood.objective(start) > -Infinity);
  if (usable.length > 0) return usable;
  const found = likelihood.impossible(starts[0]);
  if (!found) return starts;
  const { spell, law } = found;
  throw new MarkovRenewalError(
    'INVALID_DATA',
    `${showSpell(tally, spell)} is impossible under the family ${show(law.form.name)}${reason(spell, law, settings)}.`,
  );
}

function reason(
  { duration, to }: Counted,
  { form }: Unknown,
  { rounding, roundingMode, censoring }: Settings,
): string {
  const onSomeClock = (test: (x: number, u: number) => boolean): boolean => duration.some(test);
  const isZero = (x: number, u: number): boolean => x === 0 && form.continuous[u];
  if (to !== CENSORED || censoring === 'proportional') {
    if (onSomeClock((x, u) => isZero(x, u) && rounding[u] === 0)) {
      return ', where an exact duration is never 0; if durations were rounded, give their unit as options.rounding';
    }
    if (onSomeClock(isZero) && roundingMode === 'up')
      return ', where a duration that is rounded up is never 0';
    if (onSomeClock((x, u) => !form.continuous[u] && !Number.isInteger(x))) {
      return ', which takes whole numbers only; choose a continuous family';
    }
  }
  return ', or too improbable to compute; check the record, or choose another family or "shift"';
}

type Estimates = (point: Vector) => Omit<FittedParameter, 'standardError'>[];

function estimatesOf({ laws, tied }: Block, likelihood: BlockLikelihood, tally: Tally): Estimates {
  return (point) => {
    const found = likelihood.unpack(point);
    const ofLaws = laws.flatMap(({ scope, form }, i) => {
      const model = form.model(found.laws[i]);
      return form.paths.map((path) => ({
        ...named(scope, tally),
        name: showPath(path),
        estimate: valueAt(model, path) as number,
      }));
    });
    const ofExits = tied.flatMap(({ from, exits }, s) =>
      exits.map(({ to }, j) => ({
        ...named({ from, to }, tally),
        name: 'probability',
        estimate: found.probabilities[s][j],
      })),
    );
    return [...ofLaws, ...ofExits];
  };
}

function named({ from, to }: Scope, { states }: Tally): Pick<FittedParameter, 'from' | 'to'> {
  return { ...(from !== undefined && { from: states[from] }), ...(to !== undefined && { to: states[to] }) };
}

const NUDGE = 1e-5;

/** The delta method. A parameter that no regular coordinate moves has no standard error. */
function withErrors(
  estimates: Estimates,
  { kinds }: BlockLikelihood,
  point: Vector,
  covariance: Matrix,
): FittedParameter[] {
  const nudged = kinds.map((kind, i) =>
    [NUDGE, -NUDGE].map((by) => estimates(isRegular(kind, point[i]) ? moved(point, i, by) : point)),
  );
  return estimates(point).map((parameter, n) => {
    const slopes = nudged.map(([up, down]) => (up[n].estimate - down[n].estimate) / (2 * NUDGE));
    const variance = dot(slopes, times(covariance, slopes));
    return { ...parameter, standardError: variance > 0 ? Math.sqrt(variance) : null };
  });
}

function finishedCount({ cases }: Unknown): number {
  return totalCount(cases.flat().filter(({ to }) => to !== CENSORED));
}

function showLaw(law: Unknown, tally: Tally): string {
  return `${show(law.form.name)} for ${showScope(law.scope, tally)} (${finishedCount(law)} finished)`;
}

function noMaximum({ laws }: Block, last: ReturnType<Estimates>, tally: Tally): MarkovRenewalError {
  const values = last.slice(0, 12).map(({ name, estimate }) => `${name} ${Number(estimate.toPrecision(4))}`);
  const fits = laws.slice(0, 4).map((law) => showLaw(law, tally));
  return new MarkovRenewalError(
    'NOT_CONVERGED',
    `The fit of ${fits.join(' with ')} found no maximum, as the likelihood keeps rising or stays level near ${values.join(', ')}; choose a simpler family, or hold a parameter fixed.`,
  );
}

/** With fewer finished spells than this for each parameter, large-sample standard errors mislead. */
const FEW = 5;

function cautions(
  blocks: readonly Block[],
  sources: readonly Source[],
  parameters: readonly FittedParameter[],
  settings: Settings,
  tally: Tally,
): string[] {
  const thin = blocks
    .flatMap(({ laws }) => laws)
    .filter((law) => finishedCount(law) < FEW * law.form.kinds.length)
    .map((law) => `The fit of ${showLaw(law, tally)} rests on few spells, so its standard errors are rough.`);
  const atEnds = parameters
    .filter(({ standardError, name }) => standardError === null && !/\bn$/.test(name))
    .map(
      ({ name, estimate }) =>
        `The estimate ${estimate} of ${name} is at the end of its range, so it has no standard error.`,
    );
  return [...thin, ...atEnds, ...doubtsOnCensoring(sources, settings, tally)];
}

/** On several clocks the estimates depend on what a censored spell shows, and the default is only a guess. */
function doubtsOnCensoring(sources: readonly Source[], settings: Settings, tally: Tally): string[] {
  if (tally.axes.length === 1 || settings.isCensoringGiven) return [];
  const limit = sources.map(sharedLimit).find(Boolean);
  if (limit) {
    return [
      `${limit.count} spells are censored at ${show(limit.duration)}, which no finished one passes, but these were taken for each unit's own readings; where they are fixed limits, as of a warranty, choose the censoring "horizon".`,
    ];
  }
  if (settings.censoring !== 'outlasted' || sources.every(({ censored }) => censored.length === 0)) return [];
  return [
    'Censored spells were taken to show only that they outlast their readings; where a reading shows a steady rate of use, as when watching ends on a date, choose the censoring "proportional".',
  ];
}

/** So many spells seldom stop at the very same readings by chance. */
const MANY_ALIKE = 5;

/** Readings at which many spells of a state are censored and within which all the others finished. */
function sharedLimit({ exits, censored }: Source): Counted | undefined {
  const finished = exits.flatMap(({ cases }) => cases);
  const longest = finished[0].duration.map((_, u) =>
    finished.reduce((most, { duration }) => Math.max(most, duration[u]), 0),
  );
  return censored.find(
    ({ count, duration }) => count >= MANY_ALIKE && duration.every((x, u) => x >= longest[u]),
  );
}
