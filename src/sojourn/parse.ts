import { checkRecord, unknownName } from '../base/checks.js';
import { MarkovRenewalError, unexpected } from '../base/errors.js';
import { MAX_AXES, MAX_NESTING } from '../base/limits.js';
import type { BackendChoice } from '../kernels/laws/kernels.js';
import { FAMILIES, familyNamed } from './catalogue.js';
import { curedLaw } from './cure.js';
import { customLaw } from './custom.js';
import type { SojournFamily, Values } from './family.js';
import { ANY, BELOW_ONE, parseNumber, parseVector } from './fields.js';
import type { Law } from './law.js';
import type { SojournModel } from './model.js';
import { readFields, type FieldSource } from './read-fields.js';
import { shiftedLaw } from './shift.js';
import { univariateLaw } from './univariate.js';

export { parseProbability } from './fields.js';
export { marginalSojourn } from './derived-models.js';

/**
 * The law that `value` describes, which must be on `axes` clocks, and a copy of the model to save. The copy holds the
 * numbers as they were given, so it reopens to the same bits. There is none where a user's own object takes part.
 */
export function parseSojourn(
  value: unknown,
  place: string,
  axes: number,
  backend: BackendChoice = 'auto',
): { law: Law; model: SojournModel | undefined } {
  const state = { isJson: true, backend };
  const law = parseLaw(value, place, axes, 1, state);
  return { law, model: state.isJson ? (copyJson(value) as SojournModel) : undefined };
}

function parseLaw(
  value: unknown,
  place: string,
  axes: number | undefined,
  depth: number,
  state: { isJson: boolean; readonly backend: BackendChoice },
): Law {
  if (depth > MAX_NESTING) {
    throw new MarkovRenewalError(
      'LIMIT_EXCEEDED',
      `${place} is a sojourn nested ${depth} deep, but the limit is ${MAX_NESTING}.`,
    );
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    const hint =
      typeof value === 'number'
        ? `; a fixed time is { family: "table", at: [${value}], probabilities: [1] }`
        : '';
    throw unexpected(
      place,
      value,
      `an object with a "family", or with a "probability" function${hint}`,
      'INVALID_MODEL',
    );
  }
  const fields = value as Record<string, unknown>;
  const { family, description } = fields;
  if (typeof fields.probability === 'function') {
    state.isJson = false;
    return checkAxes(customLaw(fields, place), place, axes);
  }
  if (typeof family !== 'string')
    throw unexpected(`${place}.family`, family, "a family's name", 'INVALID_MODEL');
  const declared = familyNamed(family);
  if (!declared)
    throw unknownName(
      place,
      'family',
      family,
      FAMILIES.map(({ name }) => name),
    );
  const keys = ['family', ...declared.fields.map(({ key }) => key), 'shift', 'description'];
  checkRecord(fields, place, depth === 1 ? [...keys, 'cure'] : keys, 'INVALID_MODEL');
  if (description !== undefined && typeof description !== 'string') {
    throw unexpected(`${place}.description`, description, 'a string', 'INVALID_MODEL');
  }
  const inner: FieldSource['inner'] = (item, where, count) => parseLaw(item, where, count, depth + 1, state);
  const values = readFields(declared, { fields, place, axes, inner });
  let law = checkAxes(lawOf(declared, values, state.backend), place, axes);
  if (fields.shift !== undefined) law = readShift(law, fields.shift, `${place}.shift`);
  return fields.cure === undefined
    ? law
    : curedLaw(law, parseNumber(fields.cure, `${place}.cure`, BELOW_ONE));
}

/** The law of a family at values that are in range. */
export function lawOf(family: SojournFamily, values: Values, backend: BackendChoice): Law {
  return family.clocks === 1
    ? univariateLaw(family.univariate(values), backend)
    : family.law(values, backend);
}

function checkAxes(law: Law, place: string, axes: number | undefined): Law {
  const found = law.continuous.length;
  if (axes === undefined ? found <= MAX_AXES : found === axes) return law;
  const hint = found === 1 ? '; the families "independent" and "copula" join one-clock distributions' : '';
  throw new MarkovRenewalError(
    'SHAPE_MISMATCH',
    `${place} is a distribution on ${found} ${found === 1 ? 'axis' : 'axes'}, but must be on ${axes ?? `at most ${MAX_AXES}`}${hint}.`,
  );
}

function readShift(law: Law, value: unknown, place: string): Law {
  const shift = parseVector(value, place, ANY, law.continuous.length);
  shift.forEach((by, u) => {
    const least = by < 0 ? 0 - law.knots(u)[0] : by;
    if (by < least) {
      throw unexpected(
        `${place}[${u}]`,
        by,
        `${least} or more, so that no sojourn is negative`,
        'INVALID_MODEL',
      );
    }
  });
  return shiftedLaw(law, shift);
}

/** A deep copy of a checked model, without the keys that are undefined. */
function copyJson(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyJson);
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, copyJson(item)]));
}
