import GithubSlugger from 'github-slugger';
import { marked } from 'marked';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The README and the pages under docs/, by their paths from the root of the repository. */
export function manualPages() {
  const pages = readdirSync('docs', { recursive: true }).filter((name) => name.endsWith('.md'));
  return ['README.md', ...pages.sort().map((name) => join('docs', name))].filter((path) => existsSync(path));
}

export const readPage = (path) => readFileSync(path, 'utf8');

/** Every token of a text in reading order, those within lists, quotes and tables too. */
function tokensOf(text) {
  const tokens = [];
  marked.walkTokens(marked.lexer(text), (token) => void (token.type === 'space' || tokens.push(token)));
  return tokens;
}

/** The js blocks, each with its output if a text block comes directly after it. */
export function examplesOf(text) {
  const isBlock = (token, language) => token?.type === 'code' && token.lang === language;
  return tokensOf(text).flatMap((token, n, tokens) => {
    if (!isBlock(token, 'js') && !isBlock(token, 'javascript')) return [];
    return [{ code: token.text, output: isBlock(tokens[n + 1], 'text') ? tokens[n + 1].text : undefined }];
  });
}

/** The targets of the links and images that stay within the repository. */
export function relativeLinksOf(text) {
  const targets = tokensOf(text).flatMap((token) => {
    if (token.type === 'link' || token.type === 'image') return [token.href];
    if (token.type !== 'html') return [];
    return [...token.text.matchAll(/\b(?:href|src|srcset)="([^"]*)"/g)].map((match) => match[1]);
  });
  return targets.filter((target) => !/^[a-z]+:/i.test(target));
}

/** The anchors that GitHub gives to the headings. */
export function anchorsOf(text) {
  const slugger = new GithubSlugger();
  const plain = (token) => token.tokens?.map(plain).join('') ?? token.text;
  return tokensOf(text)
    .filter((token) => token.type === 'heading')
    .map((heading) => slugger.slug(plain(heading)));
}
