// The few SVG elements that figures are made of. All text passes through `escape`.
import { printable } from '../formats/text.js';

export const INK = '#1f2933';
export const MUTED = '#5f6b7a';
export const RULE = '#e4e7eb';

export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** A part of a figure, and how far it reaches to the right and down. */
export interface Drawing {
  readonly markup: string;
  readonly width: number;
  readonly height: number;
}

export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** `content` is markup. */
export function element(name: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${typeof value === 'number' ? pixels(value) : escape(value)}"`,
  );
  return `<${name}${written.join('')}${content === undefined ? '/>' : `>${content}</${name}>`}\n`;
}

export function text(x: number, y: number, words: string, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, escape(words));
}

export function line(x1: number, y1: number, x2: number, y2: number, stroke: string): string {
  return element('line', { x1, y1, x2, y2, stroke });
}

export function pixels(value: number): number {
  return Math.round(value * 10) / 10;
}

/** XML cannot hold control characters, lone surrogates or U+FFFE and U+FFFF, even as references. */
export function escape(words: string): string {
  return printable(words)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[<>&"]/g, (found) => `&#${found.charCodeAt(0)};`);
}

/** An estimate, on the wide side, as the viewer chooses the font. */
export function textWidth(words: string, size = 12): number {
  return [...words].reduce((width, character) => width + (character >= '\u2e80' ? 1 : 0.58) * size, 0);
}

/** The words, cut short with an ellipsis if they would pass `width`. */
export function fitted(words: string, width: number): string {
  if (textWidth(words) <= width) return words;
  const kept = [...words].slice(0, Math.ceil(width / textWidth('x')));
  while (textWidth(`${kept.join('')}…`) > width) kept.pop();
  return `${kept.join('')}…`;
}
