// From the document to all that follows from it. This is the only way to a result: each is asked for with the whole of
// its input, so none can rest on an earlier state of the document.
import type { Notice } from '../../base/notice.js';
import {
  type PageContract,
  type PageDescription,
  exploredOf,
  type PageFitting,
  type Input,
  type TaskOutput,
  type PageReading,
  type PageRecords,
  type PageSurvey,
  type TaskName,
} from '../protocol.js';
import { columnsWith, isConfirmed, ofSheet, withProposal } from './columns.js';
import { type Guesses, guessesOf } from './guesses.js';
import { located, parsed } from './model-text.js';
import { fittingDefaults, fittingOf, readingOf } from './reading.js';
import { batchOf, contractOf, fleetOf, termsOf, timeOf, unitOf, upStates, withDefaults } from './terms.js';
import { type Fault, TypedValues } from './values.js';
import { type Entries, key, option, type Work, YES } from './work.js';

/** With neither `value` nor `fault`, a task is under way or lacks its input. */
export interface TaskOutcome<T> {
  readonly value?: T;
  readonly fault?: Notice;
  /** The value, or until there is one that of an earlier input, to be shown as out of date. */
  readonly latest?: T;
}

export type TaskOutcomes = { readonly [Name in TaskName]?: TaskOutcome<TaskOutput<Name>> };

/** Without an input, the task is wanted but must wait. */
export type Ask = <Name extends TaskName>(
  name: Name,
  input: Input<Name> | undefined,
) => TaskOutcome<TaskOutput<Name>>;

export interface Results {
  readonly outcomes: TaskOutcomes;
  /** What each control shows: its entry, or else a proposal or a default. */
  readonly shown: Entries;
  /** What the user must correct. */
  readonly faults: readonly Fault[];
  readonly survey?: PageSurvey;
  readonly reading?: PageReading;
  /** The model as JSON: as it was edited, and as it was fitted or opened. */
  readonly text?: string;
  readonly original?: string;
  readonly description?: PageDescription;
  readonly guesses?: Guesses;
  readonly contract?: PageContract;
  readonly at?: readonly number[];
}

export function resultsOf(work: Work, ask: Ask): Results {
  const results = new Derivation(work, ask);
  results.openFile();
  return results;
}

/** Whether the model is no longer the one that was fitted. */
export function isEdited({ survey, text, original }: Results): boolean {
  return survey !== undefined && text !== original;
}

/** Each step adds what it can and goes on to the next. Tasks are asked for in the order in which they should run. */
class Derivation implements Results {
  outcomes: TaskOutcomes = {};
  shown: Entries;
  readonly faults: Fault[] = [];
  survey?: PageSurvey;
  reading?: PageReading;
  text?: string;
  original?: string;
  description?: PageDescription;
  guesses?: Guesses;
  contract?: PageContract;
  at?: readonly number[];
  #records?: PageRecords;
  #fitting?: PageFitting;

  constructor(
    private readonly work: Work,
    private readonly askRunner: Ask,
  ) {
    this.shown = work.entries;
  }

  openFile(): void {
    const { file, entries } = this.work;
    const header = entries[ofSheet(entries, 'header')];
    const source = { file, sheet: entries[key('sheet')] || undefined };
    const opened = this.#need('open', { ...source, headerLine: header ? Number(header) : undefined });
    if (opened.latest === undefined) return;
    if ('text' in opened.latest) return this.#useModel(opened.latest.text, true);

    const survey = (this.survey = opened.latest);
    this.shown = withProposal(entries, survey);
    this.reading = opened.value && this.#sound((values) => readingOf(values, survey));
    this.#records = this.reading && { ...source, reading: this.reading };
    this.#need('read', this.#records);
    if (isConfirmed(entries)) this.#fitRecords(survey);
  }

  #fitRecords(survey: PageSurvey): void {
    const summary = this.outcomes.read;
    if (summary?.latest === undefined) return;
    const clocks = summary.latest.clocks.map(({ name }) => name);
    const covariates = columnsWith('covariate', this.shown, survey);
    this.shown = { ...fittingDefaults(summary.latest, covariates), ...this.shown };
    const options = this.#sound((values) => fittingOf(values, clocks, covariates));
    this.#fitting = summary.value && this.#records && options && { records: this.#records, options };
    const fitted = this.#need('fit', this.#fitting);
    if (fitted.latest) this.#useModel(fitted.latest.text, fitted.value !== undefined);
    if (this.#isOpen('compare')) this.#ask('compare', this.#fitting);
  }

  /** While `original` is out of date, forms are still drawn from it, but nothing is computed. */
  #useModel(original: string, isCurrent: boolean): void {
    this.original = original;
    const text = (this.text = this.work.entries[key('model')] ?? original);
    const { value, fault } = parsed(text);
    const described = this.#ask('describe', isCurrent && !fault ? { value } : undefined);
    if (fault) this.faults.push(fault);
    if (described.fault) this.faults.push(located(described.fault, text));
    if (described.latest === undefined) return;
    this.description = described.latest;
    this.shown = withDefaults(this.shown, described.latest, this.outcomes.read?.latest);
    this.guesses = guessesOf(this.work.entries, described.latest.model, this.survey !== undefined);
    this.#askOf(described.latest, described.value !== undefined);
  }

  #askOf(description: PageDescription, isCurrent: boolean): void {
    const { model } = description;
    const { shown } = this;
    const given = this.#sound((values) => unitOf(values, description));
    const unit = isCurrent ? given : undefined;
    const terms = this.#sound((values) => termsOf(values, model));
    const further = this.#sound((values) => contractOf(values, model));
    const contract = (this.contract = terms && further && { ...terms, ...further });
    const at = (this.at = this.#sound((values) => timeOf(values, model)));
    const fleet = this.#sound((values) => fleetOf(values, model));
    const up = upStates(shown, model);
    const drawn = [shown[key('across')], shown[key('upwards')]];
    const pricing = unit && contract && { unit, contract };

    const price = this.#ask('price', pricing);
    this.#ask('measures', unit && at && { unit, up, at });
    const [records, fit] = [this.#records, this.outcomes.fit?.value?.fit];
    if (this.survey)
      this.#ask('check', isCurrent && records && fit ? { records, fit: { ...fit, model } } : undefined);
    const refit = shown[option('likelihoodInterval')] === YES && !isEdited(this) ? this.#fitting : undefined;
    if (model.uncertainty !== undefined)
      this.#ask('interval', price.fault ? undefined : pricing && { ...pricing, refit });
    const running = shown[key('running')] === YES ? records : undefined;
    this.#ask('forecast', unit && terms && fleet && { unit, terms, fleet, records: running });
    this.#ask('surface', pricing && { ...pricing, drawn });
    const batch = this.#sound(batchOf);
    if (this.#isOpen('reserve')) this.#ask('reserve', pricing && batch && { ...pricing, ...batch });

    if (!this.#isOpen('explore')) return;
    const target = shown[key('target')];
    const exploring = unit && at && { unit, target, up, limits: at, drawn };
    this.#ask('moments', unit && { unit, target, up });
    for (const quantity of exploredOf(model, up)) this.#ask(quantity, exploring);
    this.#ask('timing', exploring);
  }

  #ask<Name extends TaskName>(name: Name, input: Input<Name> | undefined): TaskOutcome<TaskOutput<Name>> {
    const outcome = this.askRunner(name, input);
    this.outcomes = { ...this.outcomes, [name]: outcome };
    return outcome;
  }

  /** As `#ask`, for a task that the rest cannot do without: its refusal is for the user to correct. */
  #need<Name extends 'open' | 'read' | 'fit'>(
    name: Name,
    input: Input<Name> | undefined,
  ): TaskOutcome<TaskOutput<Name>> {
    const outcome = this.#ask(name, input);
    if (outcome.fault) this.faults.push(outcome.fault);
    return outcome;
  }

  #sound<T>(read: (values: TypedValues) => T): T | undefined {
    const values = new TypedValues(this.shown);
    const value = read(values);
    this.faults.push(...values.faults);
    return values.faults.length === 0 ? value : undefined;
  }

  #isOpen(fold: string): boolean {
    return this.work.entries[key('open', fold)] === YES;
  }
}
