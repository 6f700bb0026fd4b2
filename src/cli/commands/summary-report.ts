import type { Axis, Classification, Moments, PassageMoments } from '../../index.js';
import { aligned, type Cell, paragraphs, printable } from '../../formats/text.js';

/** Lists run in the order of `states` or `axes`. What the model does not have is null, and `notes` says why. */
export interface ModelSummary {
  readonly description?: string;
  readonly states: readonly string[];
  readonly axes: readonly Axis[];
  readonly classification: Classification | null;
  readonly stationary: number[] | null;
  /** For each axis, the share of each state. */
  readonly limitDistribution: (number[] | null)[];
  readonly sojournMoments: (Moments | null)[];
  readonly passageMoments: Timed[];
  readonly steadyStateAvailability?: (number | null)[];
  readonly timeToFailure?: PassageMoments | null;
  /** From each down state. */
  readonly timeToRepair?: Timed[];
  readonly notes: string[];
}

export type Timed = PassageMoments & { readonly from: string; readonly to?: string };

type Labelled = readonly [label: string, moments: (Moments & { probability?: number }) | null];

export function summaryReport(summary: ModelSummary): string {
  const {
    description,
    states,
    axes,
    classification,
    passageMoments,
    timeToFailure,
    timeToRepair = [],
  } = summary;
  const clocks = axes.map(({ name }) => name);
  const facts = [
    ['states', states.join(', ')],
    [
      'clocks',
      axes.map(({ name, step }) => (step === undefined ? name : `${name} (step ${step})`)).join(', '),
    ],
    ...(classification ? classRows(classification) : []),
  ];
  const passages = passageMoments.map((found): Labelled => [`${found.from} to ${found.to}`, found]);
  const repairs = timeToRepair.map((found): Labelled => [`repair from ${found.from}`, found]);
  return paragraphs([
    description && printable(description),
    aligned(facts, 2),
    shares(summary, clocks),
    moments(
      'Sojourn in',
      states.map((state, i) => [state, summary.sojournMoments[i]]),
      clocks,
    ),
    passages.length > 0 && moments('First passage', passages, clocks),
    timeToFailure !== undefined && moments('Time to', [['failure', timeToFailure], ...repairs], clocks),
    summary.notes.map(printable).join('\n'),
  ]);
}

function classRows({
  classes,
  irreducible,
  positiveRecurrent,
  recurrent,
  period,
  ergodic,
}: Classification): string[][] {
  const traits = [
    irreducible ? 'irreducible' : 'reducible',
    positiveRecurrent ? 'positive recurrent' : recurrent && 'recurrent',
    ergodic ? 'ergodic' : period && `period ${period.join(', ')}`,
  ];
  return [
    ['chain', traits.filter(Boolean).join(', ')],
    ...(irreducible ? [] : classes.map(({ kind, states }) => [kind, states.join(', ')])),
  ];
}

function shares(
  { states, stationary, limitDistribution, steadyStateAvailability }: ModelSummary,
  clocks: readonly string[],
): string {
  return aligned([
    ['Long-run share', 'of jumps', ...clocks.map((clock) => `of ${clock}`)],
    ...states.map((state, i) => [
      `  ${state}`,
      stationary?.[i],
      ...limitDistribution.map((share) => share?.[i]),
    ]),
    ...(steadyStateAvailability ? [['  availability', '', ...steadyStateAvailability]] : []),
  ]);
}

/** The correlation has a column on two clocks, and the probability of arriving has one where it is not always 1. */
function moments(heading: string, rows: readonly Labelled[], clocks: readonly string[]): string {
  const columns = clocks.flatMap((clock, u): [string, (found: Labelled[1]) => Cell][] => [
    [`mean ${clock}`, (found) => found?.mean[u]],
    [`sd ${clock}`, (found) => found && Math.sqrt(found.covariance[u][u])],
  ]);
  if (clocks.length === 2) columns.push(['correlation', (found) => found?.correlation[0][1]]);
  if (rows.some(([, found]) => (found?.probability ?? 1) < 1))
    columns.push(['probability', (found) => found?.probability]);
  return aligned([
    [heading, ...columns.map(([name]) => name)],
    ...rows.map(([label, found]) => [`  ${label}`, ...columns.map(([, cell]) => cell(found))]),
  ]);
}
