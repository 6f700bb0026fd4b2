// The `uncertainty` of a fitted model. It is a saved format: docs/fitting.md defines it, and every release must read it.
import { checkNumber, checkRecord, checkText, listOf } from '../../base/checks.js';
import { unexpected } from '../../base/errors.js';
import type { KeyPath } from '../family/form.js';
import type { Matrix } from '../optimise/matrices.js';

/** Estimates that are independent of all others. */
export interface SavedBlock {
  /** For each, JSON Pointers to where it stands in the model: several where transitions share a law. */
  readonly parameters: readonly (readonly string[])[];
  readonly covariance: Matrix;
}

export interface Uncertainty {
  /** Of the laws and probabilities as they were fitted. */
  readonly fingerprint: string;
  readonly blocks: readonly SavedBlock[];
  /** The fit's option, with null for no limit. */
  readonly limits?: readonly (number | null)[];
  /** As the records were read. */
  readonly repair?: 'minimal';
  /** Where the records were rounded down, the unit on each clock. */
  readonly roundedDown?: readonly number[];
  /** What to know before relying on an interval, a sentence each. */
  readonly warnings: readonly string[];
}

export function pointerTo(transition: number, within: KeyPath): string {
  return `/transitions/${transition}/${within.join('/')}`;
}

/** The keys that lead from a model's `transitions` to what a pointer names. */
export function pathOf(pointer: string): string[] {
  return pointer.split('/').slice(2);
}

/** Keys that name or describe a transition, and may be edited freely. */
const LABELS = ['from', 'to', 'description'];

/** The 32-bit FNV-1a hash of the transitions as compact JSON, with sorted keys and without labels. */
export function fingerprintOf(transitions: readonly object[]): string {
  const text = JSON.stringify(transitions, (_, value: unknown) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    const entries = Object.entries(value).filter(([key]) => !LABELS.includes(key));
    return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  });
  let hash = 0x811c9dc5;
  for (let n = 0; n < text.length; n++) hash = Math.imul(hash ^ text.charCodeAt(n), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** Checks its shape. Whether it still describes the model is for the caller to find out. */
export function parseUncertainty(value: unknown, axes: number): Uncertainty {
  const keys = ['fingerprint', 'blocks', 'limits', 'repair', 'roundedDown', 'warnings'];
  const { fingerprint, blocks, limits, repair, roundedDown, warnings } = checkRecord(
    value,
    'uncertainty',
    keys,
    'INVALID_MODEL',
  );
  if (repair !== undefined && repair !== 'minimal') {
    throw unexpected('uncertainty.repair', repair, '"minimal", or left out', 'INVALID_MODEL');
  }
  const checkLimit = (limit: unknown, place: string): number | null =>
    limit === null
      ? null
      : checkNumber(limit, place, 'a number, 0 or more, or null', (x) => x >= 0, 'INVALID_MODEL');
  const checkUnit = (unit: unknown, place: string): number =>
    checkNumber(unit, place, 'a number, 0 or more', (x) => x >= 0, 'INVALID_MODEL');
  return {
    fingerprint: checkText(fingerprint, 'uncertainty.fingerprint'),
    blocks: listOf(blocks, 'uncertainty.blocks', parseBlock),
    limits: limits === undefined ? undefined : listOf(limits, 'uncertainty.limits', checkLimit, axes),
    repair,
    roundedDown:
      roundedDown === undefined ? undefined : listOf(roundedDown, 'uncertainty.roundedDown', checkUnit, axes),
    warnings: listOf(warnings, 'uncertainty.warnings', checkText),
  };
}

function parseBlock(value: unknown, place: string): SavedBlock {
  const fields = checkRecord(value, place, ['parameters', 'covariance'], 'INVALID_MODEL');
  const parameters = listOf(fields.parameters, `${place}.parameters`, (item, where) =>
    listOf(item, where, checkText),
  );
  const size = parameters.length;
  const checkEntry = (entry: unknown, where: string): number =>
    checkNumber(entry, where, 'a finite number', () => true, 'INVALID_MODEL');
  const checkRow = (row: unknown, where: string): number[] => listOf(row, where, checkEntry, size);
  return { parameters, covariance: listOf(fields.covariance, `${place}.covariance`, checkRow, size) };
}
