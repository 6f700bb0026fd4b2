// Warnings and refusals as data. A result lists only their sentences, and an error has only its message, so the data
// are kept beside them, for the command and the page to read and to put in their own words.
import { type ErrorCode, MarkovRenewalError } from './errors.js';

export interface Notice {
  /** What kind of thing was noticed, such as `'rising-readings'`. Needed only where something acts on it. */
  readonly code?: string;
  /**
   * The sentence, or its start where `advice` ends it. Each face has its own name for an option, which is therefore
   * marked: as options.key, as `key` in backticks, or as a key in lower case that starts the sentence.
   */
  readonly text: string;
  /** The end of the sentence, where it tells a program what to do and a face has other words for that. */
  readonly advice?: string;
  /** The key of the option that it is about, or that settles it. */
  readonly option?: string;
  /** Where one setting of the options would settle it, that setting, such as `{ cumulative: true }`. */
  readonly remedy?: Readonly<Record<string, unknown>>;
  /** Where in the records. */
  readonly column?: string;
  readonly line?: number;
}

/** How the command or the page words a notice. */
export interface Face {
  /** Its name for the option `key`; `inner` is a place within that, such as `.shape`. Undefined if it has none. */
  option(key: string, inner: string): string | undefined;
  /** Its own advice, by the notice's code. */
  readonly advice?: Readonly<Partial<Record<string, string>>>;
}

const ofWarnings = /* @__PURE__ */ new WeakMap<readonly string[], ReadonlyMap<string, Notice>>();
const ofErrors = /* @__PURE__ */ new WeakMap<Error, Notice>();

/** Catches an option's key and the place inside it, as in options.families[0].family.shape. Quoted text is the user's. */
const MARK =
  /"(?:[^"\\]|\\.)*"|(?:\boptions\.|^)([a-z]\w*)(?:\[(?:\d+|"(?:[^"\\]|\\.)*")\])*((?:\.\w+(?:\[\d+\])*)*)|`(\w+)`/g;

/** A notice in the library's words, or in those of a face. */
export function sentenceOf(notice: Notice, face?: Face): string {
  const advice = face?.advice?.[notice.code ?? ''] ?? notice.advice;
  const sentence = advice === undefined ? notice.text : `${notice.text} ${advice}`;
  if (face === undefined) return sentence;
  return sentence.replace(MARK, (found, marked?: string, inner = '', bare?: string) => {
    const key = marked ?? bare;
    return key === undefined ? found : (face.option(key, inner) ?? found);
  });
}

/** The `warnings` of a result, each said once. `noticesOf` gives the data back from this very array. */
export function asWarnings(notices: Iterable<Notice | string>): string[] {
  const bySentence = new Map<string, Notice>();
  for (const item of notices) {
    const notice = typeof item === 'string' ? { text: item } : item;
    const sentence = sentenceOf(notice);
    if (!bySentence.has(sentence)) bySentence.set(sentence, notice);
  }
  const warnings = [...bySentence.keys()];
  ofWarnings.set(warnings, bySentence);
  return warnings;
}

/** The data of a result's `warnings`. Those of a copy, or of a list made otherwise, have only their text. */
export function noticesOf(warnings: readonly string[] = []): Notice[] {
  const known = ofWarnings.get(warnings);
  return warnings.map((text) => known?.get(text) ?? { text });
}

export function refusal(code: ErrorCode, notice: Notice): MarkovRenewalError {
  const error = new MarkovRenewalError(code, sentenceOf(notice));
  ofErrors.set(error, notice);
  return error;
}

/** The data of an error. One that `refusal` did not make has only its text. */
export function noticeOf(error: Error): Notice {
  return ofErrors.get(error) ?? { text: error.message };
}
