// The document around a drawing: its heading above, and its notes below.
import { type Drawing, element, escape, INK, MUTED, text, textWidth } from './svg.js';

const MARGIN = 20;
const TITLE_HEIGHT = 22;
const LINE_HEIGHT = 18;

export interface Figure {
  readonly title?: string;
  readonly subtitle?: string;
  readonly body: Drawing;
  /** Sentences that a reader needs beside the picture, such as warnings. */
  readonly notes?: readonly string[];
}

/** An SVG document. */
export function frame({ title = '', subtitle = '', body, notes = [] }: Figure): string {
  const inner = Math.max(body.width, textWidth(subtitle), textWidth(title, 17));
  const headingEnd = 12 + (title ? TITLE_HEIGHT : 0) + (subtitle ? LINE_HEIGHT : 0);
  const top = title || subtitle ? headingEnd + MARGIN : MARGIN;
  const lines = notes.flatMap((note) => wrapped(note, inner));
  const lineAt = (n: number): number => top + body.height + LINE_HEIGHT * n;
  const width = Math.ceil(inner + 2 * MARGIN);
  const height = Math.ceil(lineAt(lines.length) + MARGIN / 2);
  const content = [
    element('title', {}, escape([title, subtitle].filter(Boolean).join('. ') || 'Figure')),
    element('rect', { width, height, fill: '#fff' }),
    title && text(MARGIN, 32, title, { 'font-size': 17, 'font-weight': 600 }),
    subtitle && text(MARGIN, headingEnd, subtitle, { 'font-size': 13, fill: MUTED }),
    element('g', { transform: `translate(${MARGIN} ${top})` }, `\n${body.markup}`),
    ...lines.map((words, n) => text(MARGIN, lineAt(n + 1), words, { fill: MUTED })),
  ];
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': 12,
    fill: INK,
  };
  return element('svg', attributes, `\n${content.join('')}`);
}

function wrapped(sentence: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of sentence.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
