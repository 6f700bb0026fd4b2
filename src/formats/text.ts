// Reports for people to read.

export type Cell = string | number | null | undefined;

/** In a name from a file, these would break the line, drive the terminal, or show the text around them backwards. */
export const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (found) =>
    found < '\u0100' ? `\\x${found.charCodeAt(0).toString(16).padStart(2, '0')}` : asJsonEscape(found),
  );
}

export function asJsonEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

export function rounded(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? '-' : 'infinite';
  const short = Number(value.toPrecision(digits));
  const size = Math.abs(short);
  return size !== 0 && (size < 1e-4 || size >= 1e10) ? short.toExponential() : String(short);
}

/** For a bound, which must not shrink. */
export function roundedUp(value: number, digits: number): string {
  const nearest = Number(value.toPrecision(digits));
  if (!(nearest < value)) return rounded(value, digits);
  return rounded(nearest + 10 ** (Math.floor(Math.log10(value)) + 1 - digits), digits);
}

/** Rows in aligned columns: the first `leftColumns` to the left, and the rest to the right. */
export function aligned(rows: readonly (readonly Cell[])[], leftColumns = 1): string {
  const cells = rows.map((row) =>
    row.map((cell) => (typeof cell === 'string' ? printable(cell) : rounded(cell ?? NaN))),
  );
  const widths = cells[0].map((_, j) => cells.reduce((most, row) => Math.max(most, row[j].length), 0));
  const pad = (cell: string, j: number): string =>
    j < leftColumns ? cell.padEnd(widths[j]) : cell.padStart(widths[j]);
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** The parts that there are, with an empty line between them. */
export function paragraphs(parts: readonly (string | false | undefined)[]): string {
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
