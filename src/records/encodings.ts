// Bytes in a named encoding as text. Some runtimes have no TextDecoder, Jest's jsdom among them, so the encodings that a
// file can show by itself, UTF-8, UTF-16 and Windows-1252, are also decoded without one.
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';

/** Windows-1252 from 0x80 to 0x9f. Some releases of Node decode this range as Latin-1, so it is mapped here. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
/** The well-formed sequences of two to four bytes, from table 3-7 of the Unicode standard. */
const UTF_8_SEQUENCE =
  /(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|(?:[\xe1-\xec\xee\xef]|\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]/g;
/** How many arguments one call can safely take. */
const BATCH = 8192;

/** The text. Bytes that the encoding does not allow make it undefined, or are replaced by U+FFFD. */
export function decode(
  bytes: Uint8Array,
  encoding: string,
  faults: 'refuse' | 'replace' = 'refuse',
): string | undefined {
  if (typeof TextDecoder === 'undefined') return decodeUnaided(bytes, encoding, faults);
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(encoding, { fatal: faults === 'refuse' });
  } catch {
    if (/^(utf-8|utf-16[lb]e|windows-1252)$/.test(encoding)) return decodeUnaided(bytes, encoding, faults);
    const expected = 'the name of an encoding that this runtime knows, such as "windows-1251"';
    throw unexpected('options.encoding', encoding, expected);
  }
  if (decoder.encoding === 'windows-1252') return fromWindows1252(fromCodes(bytes));
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** UTF-8, but for the runs of bytes above 127 that are not: `otherwise` gets those, with a character for each byte. */
export function decodeRuns(
  bytes: Uint8Array,
  otherwise: (run: string, offset: number, whole: string) => string,
): string {
  return fromCodes(bytes).replace(/[\x80-\xff]+/g, (run, offset: number, whole: string) =>
    run.replace(UTF_8_SEQUENCE, '') === ''
      ? decodeURIComponent(run.replace(/./g, (byte) => `%${byte.charCodeAt(0).toString(16)}`))
      : otherwise(run, offset, whole),
  );
}

/** The meaning of text that has a character for each byte. */
export function fromWindows1252(text: string): string {
  return text.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
}

function decodeUnaided(
  bytes: Uint8Array,
  encoding: string,
  faults: 'refuse' | 'replace',
): string | undefined {
  let isSound = true;
  const replace = (): string => {
    isSound = false;
    return '\ufffd';
  };
  const name = encoding.trim().toLowerCase();
  let text: string;
  if (/^utf-?8$/.test(name)) text = decodeRuns(bytes, replace);
  else if (/^utf-16([lb]e)?$/.test(name)) {
    const high = name === 'utf-16be' ? 0 : 1;
    const codes = new Uint16Array(bytes.length >> 1).map(
      (_, at) => (bytes[2 * at + high] << 8) | bytes[2 * at + 1 - high],
    );
    text = fromCodes(codes).replace(/\p{Surrogate}/gu, replace) + (bytes.length % 2 === 0 ? '' : replace());
  } else if (/^((windows-|cp)1252|latin1|iso-8859-1|(us-)?ascii)$/.test(name)) {
    text = fromWindows1252(fromCodes(bytes));
  } else {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `This runtime has no TextDecoder, which ${show(encoding)} needs; give the records as text, or in UTF-8.`,
    );
  }
  return isSound || faults === 'replace' ? text : undefined;
}

function fromCodes(codes: Uint8Array | Uint16Array): string {
  const parts: string[] = [];
  for (let at = 0; at < codes.length; at += BATCH) {
    parts.push(Reflect.apply(String.fromCharCode, null, codes.subarray(at, at + BATCH)));
  }
  return parts.join('');
}
