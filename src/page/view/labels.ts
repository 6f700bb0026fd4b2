// What the page calls the library's options, in its forms and in the sentences that name them.
import { sentenceOf } from '../../base/notice.js';
import type { NamedJump } from '../../report/jumps.js';
import type { Role } from '../document/columns.js';
import { FAMILY, FITTING, type PageReadOptions, READING } from '../document/options.js';
import { hasModes } from '../document/terms.js';
import type { Fault } from '../document/values.js';
import { key, option } from '../document/work.js';
import type { PageModel } from '../protocol.js';

/** In the order of the menu: the usual ones first. */
export const ROLES: Record<Role, string> = {
  '': 'not used',
  clock1: 'life',
  event: 'status',
  count: 'quantity',
  unit: 'unit or serial',
  clock2: 'usage (clock 2)',
  to: 'failure mode or next state',
  covariate: 'covariate (stress, group)',
  filter: 'filter: keep some rows',
  startDate: 'start date',
  endDate: 'end date',
  origin1: 'reading at installation',
  upper1: 'failed by (upper bound)',
  entry1: 'age at entry (late entry)',
  failures: 'number failed',
  suspensions: 'number suspended',
  censored: 'suspension flag: 1 if running',
  truncation1: 'listed only if failed by',
  weight: 'weight',
  from: 'state left',
  state: 'state entered, in a log',
  date: 'date, in a log',
  origin2: 'usage at installation',
  upper2: 'usage: upper bound',
  entry2: 'usage at entry',
  truncation2: 'usage: listed only if failed by',
  clock3: 'third clock',
  origin3: 'third clock at installation',
  upper3: 'third clock: upper bound',
  entry3: 'third clock at entry',
  truncation3: 'third clock: listed only if failed by',
};

/** The options that have controls of their own. */
export const LABELS = {
  sheet: 'Sheet',
  headerLine: 'Headings are on',
  skipLines: 'Leave out lines',
  eventValues: 'Values that mean failed',
  leftValues: 'Values that mean found failed',
  censoredValues: 'Values that mean still running',
  step: 'In steps of',
  likelihoodInterval: 'Interval by likelihood',
  proRata: 'Pro rata',
  renewing: 'Renewing',
  excluding: 'Extension',
  rounding: 'Rounded to',
  limits: 'Claims seen up to',
};

const OPTIONS: PageReadOptions = { ...READING, ...FITTING, ...FAMILY };
const ROLES_BY_OPTION = new Map(
  Object.entries({
    ...ROLES,
    axes: ROLES.clock1,
    entry: ROLES.entry1,
    upper: ROLES.upper1,
    dates: ROLES.startDate,
    truncation: ROLES.truncation1,
    covariates: ROLES.covariate,
    where: ROLES.filter,
  }),
);

const ADVICE = {
  'usage-rate-unstated': `say which under “${FAMILY.usageRate.label}”.`,
  'swapped-clocks': 'check the two fields.',
};

/** A sentence of the library's, with its options called as on the page, and a part of the model by its `label`. */
export function inLabels(notice: Fault | string, label?: string): string {
  const fault: Fault = typeof notice === 'string' ? { text: notice } : notice;
  if (fault.place === undefined)
    return sentenceOf(fault, { advice: ADVICE, option: (name) => nameOf(name, fault) });
  const sentence = sentenceOf(fault);
  return label === undefined
    ? sentence
    : sentence.replace(/^(transitions|states|axes)\[\S*/, () => `“${label}”`);
}

function nameOf(name: string, { text }: Fault): string | undefined {
  // The fit's limits are always written as an option, and the warranty's start a sentence bare.
  if (name === 'limits' && text.startsWith(name)) return 'The cover';
  if (ROLES_BY_OPTION.has(name)) return `the role “${ROLES_BY_OPTION.get(name)}”`;
  const label = OPTIONS[name]?.label ?? Reflect.get(LABELS, name);
  return label && `“${label}”`;
}

/** The control that is to blame for a fault: its own, that of the option which would settle it, or that of its column. */
export function placeOfFault(fault: Fault): string | undefined {
  const names = fault.option === undefined ? [] : [fault.option];
  sentenceOf(fault, { option: (name) => void names.push(name) });
  // To leave a faulty row out is a way round it, and not where the fault lies.
  const settling = names.find((name) => name in OPTIONS && name !== 'skipInvalid');
  return fault.place ?? (settling && option(settling)) ?? (fault.column && key('role', fault.column));
}

/** What an engineer would call a transition. */
export function eventOf({ from, to }: NamedJump, model: PageModel): string {
  if (model.states.length === 1) return 'a failure';
  return hasModes(model) && model.states.length > 2 ? `a ${to} failure` : `${from} → ${to}`;
}
