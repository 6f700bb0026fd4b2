// Prints the public surface of the built package, or with --write puts it in api-report.txt. A change to that file
// is a change to what users may rely on.
import { writeFileSync } from 'node:fs';
import ts from 'typescript';

const ENTRIES = {
  'markov-renewal': 'dist/index.d.cts',
  'markov-renewal/fit': 'dist/fit.d.cts',
  'markov-renewal/plot': 'dist/plot.d.cts',
};

const program = ts.createProgram(Object.values(ENTRIES), { module: ts.ModuleKind.NodeNext, types: [] });
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const original = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const statementOf = (declaration) =>
  ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;

function exportsOf(path) {
  const file = program.getSourceFile(path);
  if (!file) throw new Error(`${path} is missing; run npm run build.`);
  return checker.getExportsOfModule(checker.getSymbolAtLocation(file)).map(original);
}

/** Whether a symbol is declared at the top of one of the package's own files. */
function isOwn(symbol) {
  const file = symbol.declarations?.[0] && statementOf(symbol.declarations[0]).parent;
  return file && ts.isSourceFile(file) && !program.isSourceFileDefaultLibrary(file);
}

/** The declarations that these symbols mention, at any remove, other than their own. */
function reachedFrom(symbols) {
  const reached = new Set(symbols);
  function visit(node) {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol && isOwn(original(symbol))) reached.add(original(symbol));
    ts.forEachChild(node, visit);
  }
  for (const symbol of reached) symbol.declarations.forEach(visit);
  return [...reached].filter((symbol) => !symbols.includes(symbol));
}

function section(title, symbols) {
  const print = (node) => printer.printNode(ts.EmitHint.Unspecified, statementOf(node), node.getSourceFile());
  const sorted = symbols.toSorted((a, b) => a.name.localeCompare(b.name, 'en'));
  const texts = sorted.map((symbol) =>
    symbol.declarations
      .map(print)
      .join('\n')
      .replace(/^declare /gm, ''),
  );
  return [`===== ${title} =====`, ...texts].join('\n\n');
}

const exported = Object.entries(ENTRIES).map(([name, path]) => [name, exportsOf(path)]);
const report = [
  'The public API, from the built declarations. Refresh it with `npm run api`.',
  ...exported.map(([name, symbols]) => section(name, symbols)),
  section('Not exported, but part of the above', reachedFrom(exported.flatMap(([, symbols]) => symbols))),
].join('\n\n');

if (process.argv.includes('--write'))
  writeFileSync(new URL('api-report.txt', import.meta.url), `${report}\n`);
else console.log(report);
