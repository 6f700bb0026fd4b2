/** The kinds of refusal. A code keeps its meaning from release to release; messages may be reworded. */
export type ErrorCode =
  /** An argument or option has the wrong type or lies outside its range. */
  | 'INVALID_ARGUMENT'
  /** A model or a sojourn law is not well formed. */
  | 'INVALID_MODEL'
  /** A state, axis, family, column or key does not exist. */
  | 'UNKNOWN_NAME'
  /** Sizes or numbers of axes do not fit together. */
  | 'SHAPE_MISMATCH'
  /** The input holds NaN or ±Infinity. */
  | 'NOT_FINITE'
  /** The term at the origin has no inverse. */
  | 'SINGULAR'
  /** The result is too large for a double. */
  | 'OVERFLOW'
  /** The promised accuracy cannot be reached. */
  | 'INACCURATE'
  /** The quantity does not exist for this model or these data. */
  | 'UNDEFINED_QUANTITY'
  /** The request makes sense, but not with this kind of model or data. */
  | 'UNSUPPORTED'
  /** A fit found no maximum. */
  | 'NOT_CONVERGED'
  /** Records are malformed or impossible. */
  | 'INVALID_DATA'
  /** Records can be read in more than one way; the message names the option that settles it. */
  | 'AMBIGUOUS_DATA'
  /** A stated limit would be passed. */
  | 'LIMIT_EXCEEDED'
  /** The machine did not give the memory. */
  | 'OUT_OF_MEMORY'
  /** `backend: 'wasm'` was asked for where it cannot run. */
  | 'BACKEND_UNAVAILABLE';

/** Every refusal of the library: a stable `code`, and one sentence on the place, the value and what was expected. */
export class MarkovRenewalError extends Error {
  override readonly name = 'MarkovRenewalError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** A value as a message shows it: short, and never throwing. */
export function show(value: unknown, depth = 0): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (Array.isArray(value)) {
    if (depth > 1) return '[…]';
    const items = value.slice(0, 8).map((item) => show(item, depth + 1));
    return `[${items.join(', ')}${value.length > 8 ? ', …' : ''}]`;
  }
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** The usual refusal: "`place` is `value`, but must be `expected`." */
export function unexpected(
  place: string,
  value: unknown,
  expected: string,
  code: ErrorCode = 'INVALID_ARGUMENT',
): MarkovRenewalError {
  const found = value === undefined ? 'missing' : show(value);
  return new MarkovRenewalError(code, `${place} is ${found}, but must be ${expected}.`);
}
