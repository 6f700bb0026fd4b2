// What the page and its worker say to each other. All of it survives a structured clone.
import type { ChainModel, PassageMoments, SojournModel } from 'markov-renewal';
import type { Fit } from 'markov-renewal/fit';

export type Model = ChainModel<SojournModel>;

export interface Upload {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What was typed in a number's field: the number if it is one, and otherwise the text, for the checks to refuse. */
export type Typed = number | string;

/** What is asked of a model. States and clocks go by name, so that the choices outlive a change of the model. */
export interface Question<Value = Typed> {
  from: string;
  to: string;
  up: string[];
  /** The one or two clocks that are drawn. Any others are held at their limits. */
  drawn: string[];
  limits: Map<string, Value>;
  /** Only those that the user has set. */
  steps: Map<string, Value>;
  /** By `pairKey`. */
  costs: Map<string, Value>;
}

export function pairKey({ from, to }: { readonly from: string; readonly to: string }): string {
  return JSON.stringify([from, to]);
}

export interface Clock {
  readonly name: string;
  /** The times at which there are values, rising. A clock that is not drawn has one. */
  readonly times: readonly number[];
  /** Whether time moves in whole units, and not on a grid. */
  readonly isDiscrete: boolean;
}

export const QUANTITIES = ['P', 'U', 'G', 'R', 'cost'] as const;
export type Quantity = (typeof QUANTITIES)[number];

export interface Layer {
  /** The state reached, for a quantity that has one. */
  readonly to?: string;
  /** Over the drawn clocks, the last running fastest. */
  readonly values: Float64Array;
  readonly errors?: Float64Array;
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

/** The answer to a question comes in parts, so that the first need not wait for the last. */
export type Part =
  | { readonly kind: 'question'; readonly question: Question<number>; readonly steps: readonly number[] }
  | { readonly kind: 'figure'; readonly quantity: Quantity; readonly figure: Figure | string }
  | { readonly kind: 'moments'; readonly rows: readonly MomentRow[]; readonly note?: string }
  | { readonly kind: 'timing'; readonly timing: Timing | string };

export const CLOCK_ROLES = ['clock1', 'clock2', 'clock3'] as const;
/** What a column holds: a clock, or the option of `readSpells` by that name. */
export type Role =
  (typeof CLOCK_ROLES)[number] | 'event' | 'censored' | 'from' | 'to' | 'unit' | 'state' | 'date';

/** How to read records and fit them. */
export interface Recipe {
  readonly columns: Map<Role, string>;
  /** Further options of `readSpells` and of `fit`, by name. */
  readonly reading: Map<string, string>;
  readonly fitting: Map<string, string>;
}

export interface Sheet {
  readonly headings: readonly string[];
  /** A guess, for the user to check. */
  readonly recipe: Recipe;
}

export interface Fitted extends Fit {
  readonly spells: number;
  readonly censored: number;
}

export interface Tasks {
  open(upload: Upload): { model: Model } | Sheet;
  parse(text: string): Model;
  fit(input: { upload: Upload; recipe: Recipe }): Fitted;
  solve(input: { model: Model; wish: Partial<Question> }, send: (part: Part) => void): void;
}

export type Reply = { part: Part } | { result: unknown } | { refusal: string };

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
