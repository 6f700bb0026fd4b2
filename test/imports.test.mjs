// ESLint holds the order of the folders. Within a folder, this holds the files to one, imports of types included.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';

function importsOf(file) {
  const names = ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles.map(({ fileName }) => fileName);
  return names
    .filter((name) => /^\..*\.js$/.test(name))
    .map((name) => join(dirname(file), name.replace(/js$/, 'ts')));
}

it('no source file imports itself, at any remove', () => {
  const files = readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'));
  const circles = [];
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    else if (!done.has(file)) {
      for (const next of importsOf(file)) visit(next, [...path, file]);
      done.add(file);
    }
  };
  for (const name of files) visit(join('src', name), []);
  expect(done.size).toBe(files.length);
  expect(circles).toEqual([]);
});
