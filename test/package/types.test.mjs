// The built declarations, as a user's compiler and editor see them.
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Project } from './project.mjs';

const OPTIONS = {
  strict: true,
  module: ts.ModuleKind.Preserve,
  target: ts.ScriptTarget.ES2022,
  resolveJsonModule: true,
  types: [],
};
const MODELS = readdirSync('examples/models');
const IMPORT = `import { MarkovRenewalChain } from 'markov-renewal';\n`;

const user = new Project();
const file = user.path('program.ts');
const program = { text: '', version: 0 };
const editor = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => OPTIONS,
  getCurrentDirectory: () => user.folder,
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [file],
  getScriptVersion: (name) => String(name === file ? program.version : 0),
  getScriptSnapshot: (name) =>
    ts.ScriptSnapshot.fromString(name === file ? program.text : (ts.sys.readFile(name) ?? '')),
});

beforeAll(() => {
  user.copyLibrary();
  user.copy('examples/models');
});
afterAll(() => user.remove());

function errors(text) {
  Object.assign(program, { text, version: program.version + 1 });
  const found = [...editor.getSyntacticDiagnostics(file), ...editor.getSemanticDiagnostics(file)];
  return found.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
}

/** What an editor offers at the `|`. */
function completions(text) {
  Object.assign(program, { text: text.replace('|', ''), version: program.version + 1 });
  return editor.getCompletionsAtPosition(file, text.indexOf('|'), {}).entries.map(({ name }) => name);
}

const withTransition = (keys) =>
  `${IMPORT}new MarkovRenewalChain({ states: ['a'], axes: ['t'], transitions: [{ from: 'a', to: 'a', ${keys} }] });`;
const withSojourn = (sojourn) => withTransition(`probability: 1, sojourn: ${sojourn}`);

describe('strict TypeScript, with no cast', () => {
  it("compiles the README's example", () => {
    const [, example] = /```js\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'));
    expect(example).toContain('warrantyCost(model');
    expect(errors(example)).toEqual([]);
  });

  it('compiles calls with plain models and fits, clocks by name, costs and covariates', () => {
    expect(errors(readFileSync('test/package/calls.mts', 'utf8'))).toEqual([]);
  });

  it.each(MODELS)('compiles %s, imported', (name) => {
    const text = `${IMPORT}import model from './models/${name}' with { type: 'json' };\nnew MarkovRenewalChain(model);`;
    expect(errors(text)).toEqual([]);
  });

  it('compiles a copula and a law of your own that are held in variables', () => {
    const laws = `
      const own = { axes: 1, probability: ([k]: readonly number[]) => (k === 1 ? 1 : 0) };
      const joined = { family: 'copula', copula: 'frank', parameter: 2, margins: [own, { family: 'poisson', lambda: 1 }] };`;
    expect(errors(laws + withSojourn('joined'))).toEqual([]);
  });

  it('compiles a race and a discrete Weibull scale, and reads them back', () => {
    const text = `${withTransition(`after: { family: 'discrete-weibull', scale: 900, beta: 8 }`)}
      declare const chain: MarkovRenewalChain;
      const { after } = chain.toJSON().transitions[0];
      export const scale: number | undefined = after?.family === 'discrete-weibull' ? after.scale : 0;`;
    expect(errors(text)).toEqual([]);
  });

  it.each([
    ['a misspelt key', `{ family: 'weibull', shape: 2, scale: 5, shfit: 1 }`],
    ['a missing key', `{ family: 'weibull', shape: 2 }`],
    ['text for a number', `{ family: 'weibull', shape: '2', scale: 5 }`],
    ['a fault in an inner law', `{ family: 'independent', margins: [{ family: 'weibull', shape: 2 }] }`],
  ])('refuses %s', (_, sojourn) => {
    expect(errors(withSojourn(sojourn))).toHaveLength(1);
  });

  it('refuses a misspelt family where the type is named', () => {
    const text = `import type { SojournModel } from 'markov-renewal';
      export const life: SojournModel = { family: 'weibul', shape: 2, scale: 5 };`;
    expect(errors(text)).toEqual([expect.stringContaining('Did you mean')]);
  });

  it('reads saved and fitted models as the first release typed them', () => {
    const text = `${IMPORT}
      import type { ChainModel, Sojourn, SojournModel, Transition } from 'markov-renewal';
      import type { Fit } from 'markov-renewal/fit';
      declare const chain: MarkovRenewalChain, fitted: Fit, written: ChainModel;
      interface Priced extends Transition<SojournModel> { cost: number }

      function parameter(sojourn: SojournModel): number | string {
        if (sojourn.family === 'weibull') return sojourn.shape;
        if (sojourn.family === 'discrete-weibull') return sojourn.q;
        if (sojourn.family === 'usage-rate') return parameter(sojourn.age);
        return sojourn.family === 'copula' ? parameter(sojourn.margins[0]) : 0;
      }
      for (const model of [chain.toJSON(), fitted.model]) {
        const saved: ChainModel<SojournModel> = model;
        const priced: Priced[] = model.transitions.map((transition) => ({ ...transition, cost: 1 }));
        const probability: number | string = model.transitions[0].probability;
        console.log(parameter(model.transitions[0].sojourn), probability, new MarkovRenewalChain(saved));
        new MarkovRenewalChain({ ...model, transitions: priced });
      }
      const law: SojournModel | Sojourn = written.transitions[0].sojourn;
      const open: new (model: ChainModel) => MarkovRenewalChain = MarkovRenewalChain;
      new open(written);`;
    expect(errors(text)).toEqual([]);
  });
});

describe('an editor', () => {
  it.each([
    ['families', withSojourn(`{ family: '|' }`), ['weibull', 'usage-rate', 'table']],
    ['inner families', withSojourn(`{ family: 'usage-rate', age: { family: '|' } }`), ['weibull', 'gamma']],
    ['copulas', withSojourn(`{ family: 'copula', copula: '|' }`), ['clayton', 'gaussian']],
    ["a family's keys", withSojourn(`{ family: 'weibull', | }`), ['shape', 'scale', 'shift']],
    ["a transition's keys", withTransition('|'), ['probability', 'sojourn', 'after']],
    ["a model's keys", `${IMPORT}new MarkovRenewalChain({ | });`, ['states', 'axes', 'transitions']],
  ])('completes %s', (_, text, expected) => {
    expect(completions(text)).toEqual(expect.arrayContaining(expected));
  });
});
