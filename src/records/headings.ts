// What a column's heading suggests that it holds. A suggestion is only ever the ground for a warning or a question.
import { isWrittenDate } from './dates.js';
import { foldHeading, tidyName } from './table.js';

const THINGS =
  'unit|item|asset|system|machine|equipment|device|component|part|vehicle|car|truck|bus|engine|pump|aircraft|' +
  'subject|patient|pt';

/** Each is tried on the folded heading, in this order. */
const ROLES = {
  count: new RegExp(
    '^(counts?|n|qty|quantity|freq(uency)?|weights?|wt?|units|num(ber)?|cases|anzahl|menge|stück(zahl)?|nombre|' +
      'quantité|cantidad|numberinstate|(n|no|num|number|qty|count)(units|items|parts|failures|events|cases)|(no|number)of(?!cycles|hours|days|months|years|miles|starts|landings)\\w+s|(qty|count)of\\w+|' +
      '(unit|item|failure|event)count)$',
  ),
  entry:
    /entry|^enter|^trun|truncat|^t?start(age|time|hours)?$|^t0$|^(initial|first)age|^age(at)?(start|in|first)/,
  lower: /^(l|lo|low|lb|left|lower.*|lastinspect.*|lastgood.*|from\(.*\))$/,
  upper: /^(r|hi|high|ub|right|upper.*|time2|to\(.*\))$/,
  status:
    /status|censor|suspen|^cens$|^(event|fail|failed|failure|replaced|claim|dead|died|delta)$|^(state)?f(or|\/)s$/,
  unit: new RegExp(`^(id|vin|sn|serial|${THINGS})(id|no|nr|num|number|name)?$`),
} as const;

export type HeadingRole = keyof typeof ROLES;

export function roleOf(heading: string): HeadingRole | undefined {
  const folded = foldHeading(heading);
  return (Object.keys(ROLES) as HeadingRole[]).find((role) => ROLES[role].test(folded));
}

/** Whether a heading could be that of the shipments in a Nevada chart. */
export function namesShipments(heading: string): boolean {
  const folded = foldHeading(heading);
  if (/date|month|period|week|year|quarter/.test(folded)) return false;
  return (
    /ship|sold|sales|produc|deliver|inservice|volume|quantity/.test(folded) || roleOf(heading) === 'count'
  );
}

/** Whether a heading could be that of a period's returns in a Nevada chart. */
export function namesPeriod(heading: string): boolean {
  return /\d/.test(heading) || isWrittenDate(`${heading} 2000`);
}

/** The label of a row or column that sums up the others. */
export function isSummaryLabel(text: string): boolean {
  return /^((grand|sub) ?)?(totals?|sum|summe|gesamt|average|mean):?$/i.test(text);
}

/** The words of a heading in lower case: "AgeAtFailure (h)" has four. */
export function wordsOf(heading: string): string[] {
  const spaced = tidyName(heading).replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return spaced.toLowerCase().match(/\p{L}+/gu) ?? [];
}
