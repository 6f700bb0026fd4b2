import { marked } from 'marked';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { QUANTITIES } from '../../src/cli/commands/quantities.js';
import { workFolder } from './helpers.js';

const LOG = `pump,date,state
A,2024-01-01,up
A,2024-03-01,down
A,2024-03-04,up
A,2024-08-20,down
A,2024-08-29,up
B,2024-01-01,up
B,2024-05-11,down
B,2024-05-16,up`;
const MOTORS = `temp,hours,failed
170,2900,1
170,4300,1
170,5400,0
190,900,1
190,1500,1
220,350,1
220,520,1`;
const COMMANDS = [
  'summary',
  'compute',
  'warranty',
  'simulate',
  'fit',
  'check',
  'forecast',
  'page',
  'replacement',
  'count-limit',
];
const commandsIn = (text) => [...text.matchAll(/^ *markov-renewal (.*)$/gm)].map(([, line]) => line);

describe('--help', () => {
  const { command, output } = workFolder({ 'log.csv': LOG, 'motors.csv': MOTORS });

  // In this order: the first example writes the model.json of later ones.
  it.each(['', ...COMMANDS])('of "%s" has examples, and they run', { tags: ['sweep'] }, async (name) => {
    const help = await output(`${name} --help`);
    expect(await output(`help ${name}`)).toBe(help);
    const examples = commandsIn(help.split('\nExamples:\n')[1]);
    expect(examples.length).toBeGreaterThan(1);
    for (const line of examples) {
      const { status, err } = await command(line);
      expect(status, `${line}\n${err}`).toBe(0);
    }
  });

  it('is what no arguments get, with the exit code of a mistake', async () => {
    expect(await command('')).toMatchObject({ status: 1, out: '', err: await output('--help') });
  });
});

describe('the manual', () => {
  const { command, output } = workFolder();
  const page = readFileSync('docs/command.md', 'utf8');

  it('has commands that run, and print what is shown', { tags: ['sweep'] }, async () => {
    const tokens = marked.lexer(page).filter(({ type }) => type !== 'space');
    let compared = 0;
    for (const [n, { lang, text }] of tokens.entries()) {
      if (lang !== 'sh') continue;
      let printed = '';
      for (const line of commandsIn(text)) {
        const { status, out, err } = await command(line);
        expect(status, `${line}\n${err}`).toBe(0);
        printed += out;
      }
      if (tokens[n + 1]?.lang !== 'text') continue;
      // A cost is promised only within its error, so that is how it is compared.
      const COST = /(\S+) +± (\S+)/;
      const [found, shown] = [printed, tokens[n + 1].text].map((report) => COST.exec(report) ?? ['', 0, 0]);
      expect(Math.abs(found[1] - shown[1])).toBeLessThanOrEqual(Number(found[2]) + Number(shown[2]));
      const steady = (report) => report.trimEnd().replace(COST, '±');
      expect(steady(printed)).toBe(steady(tokens[n + 1].text));
      compared++;
    }
    expect(compared).toBeGreaterThan(1);
  });

  it('names every quantity and every flag', async () => {
    const helps = await Promise.all(COMMANDS.map((name) => output(`${name} --help`)));
    const names = [...Object.keys(QUANTITIES), ...helps.join().match(/--[a-z-]+/g)];
    expect(names.filter((name) => !new RegExp(`[\` ]${name}[\` ]`).test(page))).toEqual([]);
  });
});
