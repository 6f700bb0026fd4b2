import type { Command } from 'commander';
import { unexpected } from '../../base/errors.js';
import { noticeOf, sentenceOf } from '../../base/notice.js';
import { chainParts } from '../../chain/chain.js';
import { parseStart } from '../../chain/model/start.js';
import {
  classify,
  type MarkovRenewalChain,
  MarkovRenewalError,
  type PassageMoments,
  steadyStateAvailability,
  timeToFailure,
  timeToRepair,
} from '../../index.js';
import * as flags from '../flags.js';
import { readableJson } from '../../formats/json.js';
import { chooseFormat, openOutput, type OutputFlags } from '../output.js';
import type { Session } from '../session.js';
import { covariatesFlag, openAsked, readStart, type StartFlags } from '../start.js';
import { regrouped } from '../values.js';
import { type ModelSummary, summaryReport, type Timed } from './summary-report.js';

interface SummaryFlags extends OutputFlags, StartFlags {
  readonly up?: readonly string[];
  readonly from?: string;
  readonly to?: string;
}

/** Each passage takes time cubic in the states, so a large model gives only those asked for. */
const MAX_STATES_FOR_PASSAGES = 100;

const ADVICE = { 'several-classes': 'the shares of time weigh them by the initial state.' };

export function addSummary(program: Command, session: Session): void {
  program
    .command('summary')
    .description('check a model, and give its classes, long-run shares and mean times')
    .argument('<MODEL>', flags.MODEL_HELP)
    .addOption(flags.upFlag())
    .addOption(covariatesFlag())
    .addOption(flags.initialFlag())
    .addOption(flags.elapsedFlag())
    .addOption(
      flags.flag('--from <STATE>', 'give the passage times from this state, in place of return times'),
    )
    .addOption(flags.flag('--to <STATE>', 'give the passage times to this state'))
    .addOption(flags.formatFlag('text or json'))
    .addOption(flags.jsonFlag())
    .addOption(flags.outputFlag())
    .addHelpText(
      'after',
      flags.examples(
        'summary paper.json',
        'summary machine.json --up good,worn',
        'summary paper.json --from 1 --to 3 --json',
      ),
    )
    .action(async (path: string, given: SummaryFlags) => {
      const format = chooseFormat(given, ['text', 'json']);
      const output = await openOutput(given.output, [path], session, format);
      const summary = summarise(await openAsked(path, given, session), given, session);
      await output.write([format === 'json' ? readableJson(summary) : summaryReport(summary)]);
    });
}

function summarise(chain: MarkovRenewalChain, given: SummaryFlags, session: Session): ModelSummary {
  const { states, axes } = chain;
  const { from, to } = given;
  const up = given.up && regrouped(given.up, states);
  if (given.elapsed && !up) throw unexpected('--up', undefined, 'given with --elapsed');
  const start = readStart(given, chain);
  // A start that the model rules out is a fault in the flags, and must not pass for a figure that it lacks.
  parseStart(chainParts(chain), start);
  const notes = new Set<string>();
  const attempt = <T>(work: () => T): T | null => {
    try {
      const found = work();
      for (const warning of (found as { warnings?: string[] }).warnings ?? []) notes.add(warning);
      return found;
    } catch (error) {
      if (!isAboutModel(error)) throw error;
      notes.add(sentenceOf(noticeOf(error), { option: () => undefined, advice: ADVICE }));
      return null;
    }
  };
  const timed = (
    ends: readonly Pick<Timed, 'from' | 'to'>[],
    time: (from: string, to: string) => PassageMoments,
  ): Timed[] => {
    const onProgress = session.progress.listener('Computing');
    return ends.flatMap((pair, n) => {
      onProgress?.(n / ends.length);
      return attempt(() => ({ ...pair, ...time(pair.from, pair.to ?? pair.from) })) ?? [];
    });
  };

  const isLarge = states.length > MAX_STATES_FOR_PASSAGES;
  if (isLarge)
    notes.add(
      `With over ${MAX_STATES_FOR_PASSAGES} states, only the passages named by --from or --to are timed.`,
    );
  const each = isLarge ? [] : states;
  const pairs =
    from !== undefined && to !== undefined
      ? [{ from, to }]
      : ((from ?? to) === undefined ? each : states).map((state) => ({
          from: from ?? state,
          to: to ?? state,
        }));
  return {
    description: chain.toJSON().description,
    states,
    axes,
    classification: attempt(() => classify(chain)),
    stationary: attempt(() => chain.stationary()),
    limitDistribution: axes.map((_, axis) =>
      attempt(() => chain.limitDistribution({ axis, initial: start.initial })),
    ),
    sojournMoments: states.map((state) => attempt(() => chain.sojournMoments(state))),
    passageMoments: timed(pairs, (i, j) => chain.passageMoments(i, j)),
    ...(up && {
      steadyStateAvailability: axes.map((_, axis) =>
        attempt(() => steadyStateAvailability(chain, { up, axis, ...start })),
      ),
      timeToFailure: attempt(() => timeToFailure(chain, { up, ...start })),
      timeToRepair: timed(
        each.filter((state) => !up.includes(state)).map((state) => ({ from: state })),
        (initial) => timeToRepair(chain, { up, initial }),
      ),
    }),
    notes: [...notes].filter((note) => !chain.warnings.includes(note)),
  };
}

/** Whether the model lacks a figure, as against a flag being wrong. */
function isAboutModel(error: unknown): error is MarkovRenewalError {
  const codes = ['UNDEFINED_QUANTITY', 'UNSUPPORTED', 'INACCURATE', 'OVERFLOW'];
  return error instanceof MarkovRenewalError && codes.includes(error.code);
}
