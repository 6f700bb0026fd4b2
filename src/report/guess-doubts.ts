// The reader's warnings of a file that looks like another kind, turned into questions with the answers that settle them.
import type { Doubt, Recipe } from './guess-recipe.js';

type Rule = readonly [
  id: string,
  sign: RegExp,
  /** From what `sign` caught. */
  ask: (
    caught: string,
    recipe: Recipe,
  ) => readonly [question: string, ...answers: (readonly [string, Recipe])[]],
];

const QUOTED = String.raw`("(?:[^"\\]|\\.)*")`;
const naming = (pattern: string): RegExp => new RegExp(pattern.replace('@', QUOTED));

/** The kind of file comes first, as it changes what the other signs mean. */
const RULES: readonly Rule[] = [
  [
    'at-risk',
    /options\.layout to "at-risk"/,
    () => [
      'The same times recur for each next state. Is there a row for each transition that could have happened?',
      ['Yes, a row for each risk', { layout: 'at-risk' }],
      ['No, each row is a stay of its own', {}],
    ],
  ],
  [
    'cumulative',
    naming('^The column @ only rises.*options\\.cumulative'),
    (column) => [
      `${column} only rises within each unit. Is it a running total, like an odometer?`,
      ['Yes, and a repair makes the unit as good as new', { cumulative: 'yes' }],
      ['Yes, and a repair leaves it as old as it was', { cumulative: 'yes', repair: 'minimal' }],
      ['No, it is the length of each life', {}],
    ],
  ],
  [
    'same-state',
    /options\.sameState/,
    () => [
      'Units end on a row whose next state is the state that they were in. What does that mean?',
      ['The stay was still going on (censored)', { sameState: 'censored' }],
      ['A jump back to the same state', { sameState: 'jump' }],
    ],
  ],
  [
    'end',
    naming('options\\.end to @'),
    (word) => [
      `Does ${word} mean that the unit was still running when last seen?`,
      ['Yes, it is censored', { end: JSON.parse(word) }],
      ['No, it is a state', {}],
    ],
  ],
  [
    'log-end',
    /^The log does not say when observation ended/,
    () => [
      'The log does not say when observation ended. Without that, lives look too short. If you know the day, give it as “Observed until” under the reading options.',
      ['Stop at each unit’s last row', { lastSpell: 'drop' }],
    ],
  ],
  [
    'panel',
    /look like panel data/,
    () => [
      'These rows look like visits at which the state was noted (panel data). The times of the jumps are then unknown, and no fit here is right for that. What are they?',
      [
        'The state at every time step, with no jump missed',
        { layout: 'path', clock1: '', clock2: '', date: '', lastSpell: '', family: 'geometric' },
      ],
      ['Jumps, at just these times', {}],
    ],
  ],
  [
    'late-start',
    naming('late entry: name @'),
    (column, { date, state }) => [
      `Some units begin with ${column} above 0. What does a unit’s first row show?`,
      ...(date ? [] : [['Its age when observation began (late entry)', { beginsLate: 'yes' }] as const]),
      ...(date || state ? [] : [['Its first failure or reading since new', { start: 'working' }] as const]),
      ['The start of a new life or stay', {}],
    ],
  ],
  [
    'entry',
    naming('^The column @ was not read.*options\\.entry'),
    (column, { clock2, startDate, date }) => [
      `Is ${column} the age that a unit had when observation began?`,
      ...(clock2 || startDate || date
        ? []
        : [['Yes, it is late entry', { entry1: JSON.parse(column) }] as const]),
      ['No, or I will set its role myself', {}],
    ],
  ],
  [
    'sum',
    /\(line (\d+), .* is the sum of all the others/,
    (line) => [
      `Line ${line} is the sum of all the other rows. Is it a total?`,
      ['Yes, leave it out', { skipLine: line }],
      ['No, it is a life', {}],
    ],
  ],
];

/** The first question that these warnings or refusals raise, other than those already `answered`. */
export function doubtIn(
  sentences: readonly string[],
  recipe: Recipe,
  answered: readonly string[],
): Doubt | undefined {
  for (const [id, sign, ask] of RULES) {
    const match = sentences.map((sentence) => sign.exec(sentence)).find(Boolean);
    if (!match || answered.includes(id)) continue;
    const [text, ...answers] = ask(match[1], recipe);
    return { id, text, answers: answers.map(([words, patch]) => ({ text: words, patch })) };
  }
  return undefined;
}
