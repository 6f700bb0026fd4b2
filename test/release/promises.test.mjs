// A program written against a release keeps working, and what it saved opens whole. Each folder of fixtures holds
// programs, command lines and files, with the results that the release itself gave. It runs against the built package.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MarkovRenewalChain, MatrixSequence } from 'markov-renewal';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { observer } from './observe.mjs';

/** Results that differences, a search or a refinement find hold to their tolerance; all others to rounding. */
function toleranceOf(place) {
  if (/^forecast|\.(interval|uncertainty)/.test(place)) return 1e-3;
  return /^(fit|at-times)|warrant| --(at|times|probability) /.test(place) ? 1e-5 : 1e-10;
}
/** An estimate of an error may change with the method, and sentences may be reworded or added. */
const MAY_CHANGE =
  /\.(error|varianceError|fingerprint|warnings|question)$|^check .*\.notes$|^forecast .*\.(lower|upper)$/;
const NUMBER = /-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/g;

const isNear = (found, kept, tolerance) => Math.abs(found - kept) <= tolerance * Math.abs(kept) + 1e-13;

/** Objects may gain keys; everything else must be as it was. */
function expectKept(found, kept, place) {
  if (typeof kept === 'number') {
    expect(isNear(found, kept, toleranceOf(place)), `${place} is ${found}, and was ${kept}`).toBe(true);
  } else if (typeof kept !== 'object' || kept === null) {
    expect(found, place).toBe(kept);
  } else {
    if (Array.isArray(kept)) expect(found, place).toHaveLength(kept.length);
    for (const [key, value] of Object.entries(kept)) {
      if (MAY_CHANGE.test(`${place}.${key}`))
        expect(typeof found?.[key], `${place}.${key}`).toBe(typeof value);
      else expectKept(found?.[key], value, `${place}.${key}`);
    }
  }
}

/** Text may gain lines, but a table may not. Each line that was printed still is, in the same order. */
function expectLinesKept(found, kept, place) {
  const errorColumn = kept[0]?.endsWith(',error') ? /,[^,]*$/ : /$^/;
  const withoutError = (line) => line.replace(/± \S+/, '±').replace(errorColumn, '');
  const wordsOf = (line) => withoutError(line).replace(NUMBER, '#').replace(/ +/g, ' ');
  const numbersOf = (line) => (withoutError(line).match(NUMBER) ?? []).map(Number);
  if (/^\S+,\S+$/.test(kept[0])) expect(found).toHaveLength(kept.length);
  let next = 0;
  for (const line of kept) {
    const isSame = (other, n) =>
      n >= next &&
      wordsOf(other) === wordsOf(line) &&
      numbersOf(other).every((value, i) => isNear(value, numbersOf(line)[i], toleranceOf(place)));
    next = found.findIndex(isSame) + 1;
    expect(next, `"${line}" is not among:\n${found.join('\n')}`).toBeGreaterThan(0);
  }
}

/** Every object within a value that has all these keys. */
function findAll(value, keys) {
  if (typeof value !== 'object' || value === null) return [];
  return keys.every((key) => key in value)
    ? [value]
    : Object.values(value).flatMap((inner) => findAll(inner, keys));
}

describe.each(readdirSync('test/fixtures').filter((name) => name.startsWith('release-')))('%s', (name) => {
  const release = join('test/fixtures', name);
  const kept = JSON.parse(readFileSync(join(release, 'results.json'), 'utf8'));
  const observe = observer(release, '.');

  it('has all its exports still', async () => {
    expect(await observe.exports()).toEqual(expect.arrayContaining(kept.exports));
  });

  it.each(Object.keys(kept.words))('has all the flags of %s still', (command) => {
    expect(observe.words(command)).toEqual(expect.arrayContaining(kept.words[command]));
  });

  it.each(Object.keys(kept.programs))('gets the same from %s', async (program) => {
    expectKept(await observe.program(program), kept.programs[program], program);
  });

  it.each(Object.keys(kept.commands))('gets the same from the command %s', { tags: ['sweep'] }, (line) => {
    const [found, { status, output, report }] = [observe.command(line), kept.commands[line]];
    expect(found.status, found.report.join('\n')).toBe(status);
    (Array.isArray(output) ? expectLinesKept : expectKept)(found.output, output, line);
    expectLinesKept(found.report, report, line);
  });

  it.each([
    ['model', ['states', 'transitions', 'version'], (saved) => new MarkovRenewalChain(saved)],
    ['sequence', ['horizon', 'data'], (saved) => MatrixSequence.from(saved)],
  ])('saved each %s so that it opens whole', (_kind, keys, open) => {
    const all = findAll(kept, keys);
    expect(all.length).toBeGreaterThan(10);
    for (const saved of all) expect(JSON.parse(JSON.stringify(open(saved)))).toEqual(saved);
  });

  it('has TypeScript that still compiles', { tags: ['sweep'] }, () => {
    const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ['lib.es2022.d.ts'], types: [] };
    const faults = ts.getPreEmitDiagnostics(ts.createProgram([join(release, 'typed.mts')], options));
    expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
  });
});
