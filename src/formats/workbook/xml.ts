// A pull reader for the XML of a workbook. It works on the bytes and makes no object for a tag: a sheet may have tens of
// millions. It checks nothing, and knows no entities but XML's own.

const [SPACE, QUOTE, APOSTROPHE, MINUS, POINT, SLASH, ZERO, COLON, OPEN, EQUALS, CLOSE, BANG] = Array.from(
  ` "'-./0:<=>!`,
  (character) => character.charCodeAt(0),
);
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
/** Shorter ASCII text is built sooner than decoded. */
const SHORT = 13;
/** A spreadsheet shows so many digits; the rest is rounding in its formulas. */
const DIGITS = 15;
const UTF_8 = new TextDecoder();
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

export class XmlReader {
  /** Whether the present tag is such as `</row>`, or such as `<row/>`. */
  isEnd = false;
  isEmpty = false;
  /** Just past the present tag. */
  private at = 0;
  private nameStart = 0;
  private nameEnd = 0;
  /** For each attribute, the start and the end of its name, and of its value. */
  private readonly spans: number[] = [];
  private spanCount = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** Moves to the next tag, if there is one. */
  next(): boolean {
    const { bytes, spans } = this;
    let at = this.textEnd() + 1;
    while (bytes[at] === BANG) at = this.textEnd(this.pastMarkup(at)) + 1;
    if (at >= bytes.length) return false;
    this.isEnd = bytes[at] === SLASH;
    if (this.isEnd) at++;

    // Prefixes of namespaces are dropped, as writers choose their own.
    this.nameStart = at;
    for (; bytes[at] > SPACE && bytes[at] !== CLOSE && bytes[at] !== SLASH; at++) {
      if (bytes[at] === COLON) this.nameStart = at + 1;
    }
    this.nameEnd = at;

    let count = 0;
    for (let start = at, end = at; at < bytes.length && bytes[at] !== CLOSE; at++) {
      const byte = bytes[at];
      if (byte === QUOTE || byte === APOSTROPHE) {
        spans[count++] = start;
        spans[count++] = end;
        spans[count++] = ++at;
        while (at < bytes.length && bytes[at] !== byte) at++;
        spans[count++] = at;
      } else if (byte > SPACE && byte !== EQUALS) {
        if (at > end || bytes[at - 1] === COLON) start = at;
        end = at + 1;
      }
    }
    this.spanCount = count;
    this.isEmpty = bytes[at - 1] === SLASH;
    this.at = at + 1;
    return true;
  }

  /** Moves to the next tag that opens an element inside `parent`, which is open; false at the end of that. */
  nextIn(parent: string): boolean {
    while (this.next()) {
      if (!this.isEnd) return true;
      if (this.is(parent)) return false;
    }
    throw new Error(`it ends inside <${parent}>`);
  }

  is(name: string): boolean {
    return this.spells(this.nameStart, this.nameEnd, name);
  }

  opens(name: string): boolean {
    return !this.isEnd && this.is(name);
  }

  attribute(name: string): string | undefined {
    const { spans } = this;
    for (let n = 0; n < this.spanCount; n += 4) {
      if (this.spells(spans[n], spans[n + 1], name)) return this.slice(spans[n + 2], spans[n + 3]);
    }
    return undefined;
  }

  /** The text that follows the present tag. */
  text(): string {
    if (this.isEmpty) return '';
    let [text, start] = ['', this.at];
    for (;;) {
      const end = this.textEnd(start);
      text += this.slice(start, end);
      if (this.bytes[end + 1] !== BANG) return text;
      start = this.pastMarkup(end + 1);
      if (this.spells(end, end + 9, '<![CDATA[')) text += this.decoded(end + 9, start - 3);
    }
  }

  /** That text as a number of 15 digits, or NaN. */
  number(): number {
    const { bytes } = this;
    let [at, whole, digits, places] = [this.at, 0, 0, -1];
    for (; digits < DIGITS; at++) {
      const digit = bytes[at] - ZERO;
      if (bytes[at] === POINT && places < 0) places = 0;
      else if (digit >= 0 && digit <= 9) {
        whole = 10 * whole + digit;
        if (whole > 0) digits++;
        if (places >= 0) places++;
      } else break;
    }
    if (places >= 0 && bytes[at] - ZERO >= 5 && bytes[at] - ZERO <= 9) whole++;
    while (places >= 0 && bytes[at] - ZERO >= 0 && bytes[at] - ZERO <= 9) at++;
    // Both numbers are exact, so their quotient is the double nearest to the decimal.
    const isPlain = !this.isEmpty && at > this.at && bytes[at] === OPEN && places < POWERS_OF_TEN.length;
    if (isPlain) return places > 0 ? whole / POWERS_OF_TEN[places] : whole;
    const number = Number(this.text().trim() || NaN);
    return Number.isInteger(number) ? number : Number(number.toPrecision(DIGITS));
  }

  private textEnd(from = this.at): number {
    const { bytes } = this;
    let at = from;
    while (at < bytes.length && bytes[at] !== OPEN) at++;
    return at;
  }

  /** The place after the comment, character data or declaration whose "!" is at `start`. */
  private pastMarkup(start: number): number {
    const { bytes } = this;
    const isData = this.spells(start, start + 2, '![');
    const ending = isData ? ']]>' : bytes[start + 1] === MINUS ? '-->' : '>';
    let at = start;
    while (at < bytes.length && !this.spells(at, at + ending.length, ending)) at++;
    return at + ending.length;
  }

  private spells(start: number, end: number, word: string): boolean {
    if (end - start !== word.length) return false;
    for (let n = 0; n < word.length; n++) if (this.bytes[start + n] !== word.charCodeAt(n)) return false;
    return true;
  }

  private slice(start: number, end: number): string {
    const text = this.decoded(start, end);
    if (!text.includes('&')) return text;
    return text.replace(
      /&(?:#(x?)([\da-f]{1,6})|(\w+));/gi,
      (found, hex: string, code?: string, name = '') =>
        code === undefined ? (ENTITIES[name] ?? found) : String.fromCodePoint(parseInt(code, hex ? 16 : 10)),
    );
  }

  private decoded(start: number, end: number): string {
    const { bytes } = this;
    let [text, at] = ['', start];
    if (end - start < SHORT) while (at < end && bytes[at] < 128) text += String.fromCharCode(bytes[at++]);
    return at === end ? text : UTF_8.decode(bytes.subarray(start, end));
  }
}
