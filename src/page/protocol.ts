// What the page and its worker say to each other. All of it survives a structured clone.
import type { Fit, Forecast, Spell } from '../fit/index.js';
import type { ChainModel, PassageMoments, SojournModel } from '../index.js';
import type { Verdict } from '../report/fit.js';
import type { Guess } from '../report/guess.js';
import type { Doubt, Recipe } from '../report/guess-recipe.js';
import type { Fact } from '../report/question.js';

export type Model = ChainModel<SojournModel>;

export interface Upload {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What was typed in a number's field: the number if it is one, and otherwise the text, for the checks to refuse. */
export type Typed = number | string;

/** In place of a state, whose name is never empty: the model's own shares of several starting states. */
export const MIXED = '';

/** What is asked of a model. States and clocks go by name, so that the choices outlive a change of the model. */
export interface Question<Value = Typed> {
  /** The state in which a new unit starts, or `MIXED`. */
  initial: string;
  /** The start that is explored: `initial`, or the likeliest of the mix. */
  from: string;
  to: string;
  up: string[];
  /** The one or two clocks that are drawn. Any others are held at their limits. */
  drawn: string[];
  /** Once checked, Infinity is no limit. */
  limits: Map<string, Value>;
  /** By `jumpKey`. */
  costs: Map<string, Value>;
  /** Per unit of the first clock. */
  discount: Value;
  repair: 'replace' | 'minimal' | 'none';
  /** What is forecast: the units that are still running in the records, or `units` new ones; and `sales` more a period. */
  fleet: 'records' | 'new';
  units: Value;
  sales: Value;
  period: Value;
  periods: Value;
}

export interface Clock {
  readonly name: string;
  /** The times at which there are values, rising. A clock that is not drawn has one. */
  readonly times: readonly number[];
  /** Whether time moves in whole units. */
  readonly isDiscrete: boolean;
}

export const EXPLORED = ['P', 'U', 'G', 'R'] as const;
export type Quantity = (typeof EXPLORED)[number] | 'cost';

export interface Layer {
  /** The state reached, for a quantity that has one. */
  readonly to?: string;
  /** Over the drawn clocks, the last running fastest. */
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

export interface Figure {
  readonly from: string;
  readonly drawn: readonly Clock[];
  readonly held: readonly Clock[];
  readonly layers: readonly Layer[];
  readonly note?: string;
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

/** The mean cost of one unit's warranty. */
export interface Price {
  readonly value: number;
  /** The numerical error. */
  readonly error: number;
  /** At 95%, for the parameters' uncertainty, or the reason that there is none. Absent while it is being found. */
  readonly interval?: { readonly lower: number; readonly upper: number } | string;
  /** Whether each jump that counts costs 1, so that the value is a number of claims. */
  readonly isCount: boolean;
  readonly limits: string;
  readonly facts: readonly Fact[];
  readonly warnings: readonly string[];
}

export interface Claims {
  readonly forecast: Forecast;
  readonly svg: string;
  readonly csv: string;
  readonly isCount: boolean;
}

/** The first spells as they were understood. */
export interface Preview {
  readonly axes: readonly string[];
  readonly states: readonly string[];
  readonly first: readonly Spell[];
  readonly spells: number;
  readonly censored: number;
  readonly warnings: readonly string[];
}

/** The answer to a task comes in parts, so that the first need not wait for the last. A string says why there is none. */
export type Part =
  | { readonly kind: 'progress'; readonly fraction: number }
  | { readonly kind: 'preview'; readonly preview: Preview }
  | { readonly kind: 'fit'; readonly fitted: Fitted }
  | { readonly kind: 'check'; readonly check: Check }
  | { readonly kind: 'question'; readonly question: Question<number> }
  | { readonly kind: 'price'; readonly price: Price | string }
  | { readonly kind: 'claims'; readonly claims: Claims | string }
  | { readonly kind: 'figure'; readonly quantity: Quantity; readonly figure: Figure | string }
  | { readonly kind: 'moments'; readonly rows: readonly MomentRow[]; readonly note?: string }
  | { readonly kind: 'timing'; readonly timing: Timing | string };

export type Send = (part: Part) => void;

/** A file of records, opened. */
export interface Sheet extends Guess {
  /** CSV: the file itself, or a sheet of a workbook. */
  readonly text: string;
  readonly headings: readonly string[];
  /** The headings and the first rows, as they are written. */
  readonly lines: readonly (readonly string[])[];
  readonly workbook?: {
    readonly sheet: string;
    readonly sheets: readonly string[];
    readonly warnings: readonly string[];
  };
}

export interface RecordsInput {
  readonly text: string;
  readonly recipe: Recipe;
}

export interface Fitted extends Fit {
  /** The names of its laws. */
  readonly laws: string;
  /** What the records suggest asking, such as limits that they reach. */
  readonly wish: Partial<Question>;
}

export interface Check extends Verdict {
  /** None where the check was refused. */
  readonly svg?: string;
  readonly notes: readonly string[];
}

export interface Ranking {
  readonly rows: readonly { readonly family: string; readonly aic: number; readonly deltaAic: number }[];
  readonly failures: readonly string[];
  /** What all were fitted under, in words; and the censoring, where there is a choice of it. */
  readonly comparableWith: string;
  readonly censoring?: string;
}

export interface Tasks {
  open(input: { upload: Upload; sheet?: string }): Promise<{ model: Model } | Sheet>;
  parse(text: string): Model;
  /** Ends early, with a question, where the records raise one that is not among those `answered`. */
  fit(input: RecordsInput & { answered: readonly string[] }, send: Send): Doubt | undefined;
  compare(input: RecordsInput, send: Send): Ranking;
  solve(input: { model: Model; wish: Partial<Question>; records?: RecordsInput }, send: Send): void;
  explore(input: { model: Model; question: Question<number> }, send: Send): void;
}

export function startsMixed({ initial }: Model): boolean {
  return typeof initial === 'object' && Object.values(initial).filter((share) => share !== 0).length > 1;
}

export type Reply = { part: Part } | { result: unknown } | { refusal: string };

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
