// A model file's bytes to a plain value.
import { printParseErrorCode, visit } from 'jsonc-parser';
import { type ErrorCode, MarkovRenewalError, show } from '../base/errors.js';
import { decodeText, lineAt } from '../records/text.js';

const MAX_MODEL_BYTES = 64 * 2 ** 20;
/** Well above the deepest valid model, and well below what would overflow the parser's stack. */
const MAX_DEPTH = 100;

const A_VALUE = 'a value: a number, a string in double quotes, true, false, null, an array or an object';
const EXPECTED: Record<ReturnType<typeof printParseErrorCode>, string> = {
  InvalidSymbol: 'JSON, in which keys and strings are in straight double quotes and numbers look like 0.5',
  InvalidNumberFormat: 'a number such as 0.5 or 1e-3',
  UnexpectedEndOfNumber: 'a number such as 0.5 or 1e-3',
  PropertyNameExpected: 'a key in double quotes',
  ValueExpected: A_VALUE,
  ColonExpected: 'a colon',
  CommaExpected: 'a comma or a closing bracket',
  CloseBraceExpected: 'a closing "}"',
  CloseBracketExpected: 'a closing "]"',
  EndOfFileExpected: 'the end of the file',
  InvalidCommentToken: A_VALUE,
  UnexpectedEndOfComment: 'a comment that ends with "*/"',
  UnexpectedEndOfString: 'a string that is closed on the same line',
  InvalidUnicode: 'four hexadecimal digits after \\u',
  InvalidEscapeCharacter: 'a string in which each backslash is doubled or starts an escape',
  InvalidCharacter: 'a string without tabs or other control characters',
  '<unknown ParseErrorCode>': 'JSON',
};

/**
 * The value in a JSON file, which may have comments and trailing commas. It is not checked to be a model.
 * `name` is what messages call the file.
 */
export function parseModelFile(bytes: Uint8Array, name: string): unknown {
  const text = decodeText(bytes, {
    name,
    format: 'JSON text',
    code: 'INVALID_MODEL',
    maxBytes: MAX_MODEL_BYTES,
  });
  const refusal = (offset: number, fault: string, code: ErrorCode = 'INVALID_MODEL'): MarkovRenewalError => {
    const column = offset - text.slice(0, offset).lastIndexOf('\n');
    return new MarkovRenewalError(code, `${name}, line ${lineAt(text, offset)}, column ${column}, ${fault}.`);
  };

  // The value is built here, as the library's own builder lets a repeated key win and __proto__ set the prototype.
  const top: unknown[] = [];
  const open: object[] = [top];
  let key = '';
  const add = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (container: object, offset: number): void => {
    if (open.length > MAX_DEPTH)
      throw refusal(offset, `is nested deeper than the limit of ${MAX_DEPTH}`, 'LIMIT_EXCEEDED');
    add(container);
    open.push(container);
  };

  visit(
    withPlainSpaces(text),
    {
      onObjectBegin: (offset) => begin({}, offset),
      onArrayBegin: (offset) => begin([], offset),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(property, offset) {
        if (Object.hasOwn(open[open.length - 1], property)) {
          throw refusal(offset, `repeats the key ${show(property)}, but a key must appear once in an object`);
        }
        key = property;
      },
      onLiteralValue(value: unknown, offset, length) {
        if (value === Infinity || value === -Infinity) {
          throw refusal(
            offset,
            `has ${show(text.slice(offset, offset + length))}, but must have a finite number`,
            'NOT_FINITE',
          );
        }
        add(value);
      },
      onError(error, offset, length) {
        const found =
          length === 0 ? 'is the end of the file' : `has ${show(text.slice(offset, offset + length))}`;
        throw refusal(offset, `${found}, but must have ${EXPECTED[printParseErrorCode(error)]}`);
      },
    },
    { allowTrailingComma: true },
  );
  return top[0];
}

/** JSON copied from a web page is often indented with no-break spaces. No string can hold the start of a line. */
function withPlainSpaces(text: string): string {
  return text.includes('\u00a0')
    ? text.replace(/(?<![^\n])[ \t\u00a0]+/g, (indent) => ' '.repeat(indent.length))
    : text;
}
