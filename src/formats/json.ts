import type { MatrixSequence } from '../algebra/sequence.js';

/** What `JSON.stringify(sequence)` gives, a number at a time: the whole may be too long for one string. */
export function* sequenceJson(sequence: MatrixSequence): Generator<string> {
  const { horizon, rows, cols, rowNames, colNames, axes, data } = sequence;
  const warnings = sequence.warnings.length > 0 ? sequence.warnings : undefined;
  yield `${JSON.stringify({ horizon, rows, cols, rowNames, colNames, axes, warnings }).slice(0, -1)},"data":[`;
  for (let at = 0; at < data.length; at++) {
    yield `${at > 0 ? ',' : ''}${Number.isFinite(data[at]) ? data[at] : `"${data[at]}"`}`;
  }
  yield ']}\n';
}

/** Plain data, indented for reading, with each array of numbers or names on one line. */
export function readableJson(value: unknown): string {
  return `${indented(value, '')}\n`;
}

function indented(value: unknown, margin: string): string {
  if (!isNested(value)) return JSON.stringify(value);
  const inner = `${margin}  `;
  const block = (items: string[]): string => `\n${inner}${items.join(`,\n${inner}`)}\n${margin}`;
  if (Array.isArray(value)) {
    const items = value.map((item) => indented(item, inner));
    return `[${value.some(isNested) ? block(items) : items.join(', ')}]`;
  }
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{${block(entries.map(([key, item]) => `${JSON.stringify(key)}: ${indented(item, inner)}`))}}`;
}

function isNested(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}
