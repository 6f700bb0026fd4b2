// What the page asks of its worker. Each task is a function of its input alone, and all of it survives a structured clone.
import type { Notice } from '../base/notice.js';
import type { Fit, FitOptions, Forecast, ReadOptions, Spell } from '../fit/index.js';
import type { ChainModel, PassageMoments, SojournModel } from '../index.js';
import type { Verdict } from '../report/fit.js';
import type { NamedJump } from '../report/jumps.js';
import type { Covariate, CovariateValues } from '../sojourn/covariates.js';
import type { Upload } from './document/work.js';

export type PageModel = ChainModel<SojournModel>;
export type PageRepair = 'replace' | 'minimal' | 'none';

export interface Noted {
  readonly notices: readonly Notice[];
}

export interface PageSource {
  readonly file: Upload;
  readonly sheet?: string;
}

export interface PageColumn {
  readonly heading: string;
  /** Its place among a line's cells. */
  readonly at: number;
  readonly isNumeric: boolean;
  /** Where there are few: the different cells, and those of them that sound like a failure. */
  readonly values: readonly string[];
  readonly failed?: readonly string[];
}

/** A file of records as it is written, and a proposal of how to read it. */
export interface PageSurvey extends Noted {
  readonly sheets: readonly string[];
  readonly sheet?: string;
  /** 0 where there is no header. */
  readonly headerLine: number;
  /** The first and the last. */
  readonly lines: readonly { readonly line: number; readonly cells: readonly string[] }[];
  readonly columns: readonly PageColumn[];
  readonly proposal: ReadOptions;
}

export interface PageReading {
  readonly options: ReadOptions;
  /** For each clock, the column of the readings at which lives began. */
  readonly origins?: readonly string[];
  /** The two columns of counts in a life table. */
  readonly failures?: string;
  readonly suspensions?: string;
}

export interface PageRecords extends PageSource {
  readonly reading: PageReading;
}

/** The records as they were understood. */
export interface PageSummary extends Noted {
  /** `span` is a round reading just past most of the lives. */
  readonly clocks: readonly { name: string; least: number; most: number; span?: number }[];
  readonly states: readonly string[];
  /** How many stays ended in each state. */
  readonly ends: readonly number[];
  readonly running: number;
  readonly units: number;
  /** Whether there are stays in several states, and not only lives; and whether they were seen step by step. */
  readonly hasStays: boolean;
  readonly isPath: boolean;
  readonly repair?: 'minimal';
  readonly first: readonly Spell[];
}

export interface PageFitting {
  readonly records: PageRecords;
  readonly options: FitOptions;
}

export interface Fitted extends Noted {
  readonly fit: Fit;
  /** The model as JSON. */
  readonly text: string;
}

/** A figure as SVG, with its panels side by side and in one column. */
export interface Picture {
  readonly wide: string;
  readonly narrow: string;
}

export interface Check extends Noted, Pick<Verdict, 'outcome'> {
  /** None where the check was refused. */
  readonly picture?: Picture;
  readonly notes: readonly string[];
}

export interface Ranking {
  readonly rows: readonly { readonly family: string; readonly aic: number; readonly deltaAic: number }[];
  readonly failures: readonly string[];
  /** What all were fitted under, in words; and the censoring, where there is a choice of it. */
  readonly comparableWith: string;
  readonly censoring?: string;
}

/** A model that the library has accepted. */
export interface PageDescription {
  readonly model: PageModel;
  /** For each clock, whether time moves in whole units, and the time for a few of the longest stays. */
  readonly isDiscrete: readonly boolean[];
  readonly spans: readonly number[];
  readonly repair?: PageRepair;
  /** Each once, though several distributions may have it. */
  readonly covariates: readonly Covariate[];
}

/** A new unit. Without `initial` it starts as the model says. */
export interface PageUnit {
  readonly model: PageModel;
  readonly initial?: string;
  readonly covariates?: CovariateValues;
}

export interface PageTerms {
  /** Infinity is no limit. */
  readonly limits: readonly number[];
  readonly costs: readonly (NamedJump & { readonly cost: number })[];
  /** None where the model's own states say what follows a failure. */
  readonly repair?: PageRepair;
}

export interface PageContract extends PageTerms {
  /** Per unit of the first clock. */
  readonly discount: number;
  readonly proRata: boolean;
  readonly renewing: boolean;
  /** For an extension, the limits of the cover before it. */
  readonly excluding?: readonly number[];
}

export interface PagePricing {
  readonly unit: PageUnit;
  readonly contract: PageContract;
}

/** New units: `units` today, and `sales` in each later period. */
export interface PageFleet {
  readonly units: number;
  readonly sales: number;
  readonly period: number;
  readonly periods: number;
}

export interface PageEstimate {
  readonly value: number;
  /** The numerical error. */
  readonly error: number;
}

export interface PageClaims extends Noted {
  readonly forecast: Forecast;
  readonly picture: Picture;
  readonly csv: string;
}

export interface Reserve extends Noted {
  readonly mean: number;
  readonly picture: Picture;
  readonly quantiles: readonly (PageEstimate & { readonly probability: number })[];
}

/** A string says why there is no number. */
export interface PageMeasures extends Noted {
  readonly reliability: PageEstimate | string;
  readonly availability?: PageEstimate | string;
  /** For each clock. */
  readonly steady?: readonly PageEstimate[] | string;
  readonly mttf: readonly PageEstimate[] | string;
  readonly b10: readonly PageEstimate[] | string;
}

/** What is explored of a unit: up to `limits`, over the one or two clocks that are `drawn`. */
export interface Exploring {
  readonly unit: PageUnit;
  readonly target: string;
  readonly up: readonly string[];
  readonly limits: readonly number[];
  readonly drawn: readonly string[];
}

export type PageQuantity = 'R' | 'A' | 'P' | 'U' | 'G';

export interface FigureClock {
  readonly name: string;
  /** The times at which there are values, rising. A clock that is not drawn has one. */
  readonly times: readonly number[];
  readonly isDiscrete: boolean;
}

export interface Layer {
  /** The state reached, for a quantity that has one. */
  readonly to?: string;
  /** Over the drawn clocks, the last running fastest. */
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

export interface PageGrid {
  readonly from: string;
  readonly drawn: readonly FigureClock[];
  readonly held: readonly FigureClock[];
  readonly layers: readonly Layer[];
  readonly converged: boolean;
}

export interface PageFigure extends PageGrid {
  readonly svg: string;
  /** For each drawn clock, where its times lie, as shares of the figure's width from the left or height from the top. */
  readonly places: readonly (readonly number[])[];
}

export interface MomentRow {
  readonly label: string;
  /** Or the reason that there are none. */
  readonly moments: PassageMoments | string;
}

export interface Timing {
  readonly points: number;
  /** In milliseconds. There is none for WASM where the browser cannot run it. */
  readonly wasm?: number;
  readonly ts: number;
  /** The largest difference between the two backends' results. */
  readonly difference?: number;
}

export type TaskProgress = (fraction: number) => void;

export interface Tasks extends Record<PageQuantity, (input: Exploring) => PageFigure> {
  /** The text of a model, or a survey of records. */
  open(input: PageSource & { headerLine?: number }): Promise<{ text: string } | PageSurvey>;
  read(input: PageRecords): Promise<PageSummary>;
  fit(input: PageFitting, progress: TaskProgress): Promise<Fitted>;
  compare(input: PageFitting, progress: TaskProgress): Promise<Ranking>;
  check(input: { records: PageRecords; fit: Fit }): Promise<Check>;
  describe(input: { value: unknown }): PageDescription;
  price(input: PagePricing): PageEstimate & Noted;
  /** At 95%, for the uncertainty of fitted parameters; with `refit`, by the profile likelihood. */
  interval(input: PagePricing & { refit?: PageFitting }): Promise<Noted & { lower: number; upper: number }>;
  surface(input: PagePricing & { drawn: readonly string[] }): PageFigure;
  /** Of the total of so many new units. */
  reserve(input: PagePricing & { units: number; step?: number }): Reserve;
  /** With `records`, the units still running in them are in the fleet too. */
  forecast(input: {
    unit: PageUnit;
    terms: PageTerms;
    fleet: PageFleet;
    records?: PageRecords;
  }): Promise<PageClaims>;
  measures(input: { unit: PageUnit; up: readonly string[]; at: readonly number[] }): PageMeasures;
  moments(input: Pick<Exploring, 'unit' | 'target' | 'up'>): MomentRow[];
  timing(input: Exploring): Timing;
}

export type TaskName = keyof Tasks;
export type Input<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;

export interface TaskRequest {
  readonly task: TaskName;
  readonly input: unknown;
}

export type Reply = { fraction: number } | { value: unknown } | { fault: Notice };

/** Whether each transition that is paid for costs 1, so that a total is a number of claims. */
export function isCount({ costs }: PageTerms): boolean {
  return costs.every(({ cost }) => cost === 0 || cost === 1);
}

/** The figures that say something of a model with these up states. */
export function exploredOf({ states }: PageModel, up: readonly string[]): PageQuantity[] {
  if (states.length === 1) return ['R', 'U'];
  return up.length < states.length ? ['R', 'A', 'P', 'U', 'G'] : ['R', 'P', 'U', 'G'];
}

/** Level lines pass between the points of a map, where a discrete clock has no values. */
export function hasLevelLines({ drawn }: PageGrid): boolean {
  return drawn.length === 2 && drawn.every(({ isDiscrete }) => !isDiscrete);
}
