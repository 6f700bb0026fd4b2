import { describe, expect, it } from 'vitest';
import { QUANTITIES } from '../../src/cli/commands/quantities.js';
import * as library from '../../src/index.js';
import { expectNear, reference, renewal, rowsOf, twoStates, workFolder } from './helpers.js';

const paper = reference('paper-example');
const { command, output, json, read, write } = workFolder({
  'two.json': twoStates(),
  'life.json': renewal(['years'], { family: 'exponential', mean: 2 }),
});
const camelCase = (name) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
const values = async (line) => rowsOf(await output(line)).map(({ value }) => Number(value));
const upTo = (last, term) => Array.from({ length: last + 1 }, (_, k) => term(k));

describe.each([
  'kernel',
  'renewal-density',
  'renewal-function',
  'transition-function',
  'first-passage',
  'first-passage-cdf',
])("the paper's %s", (name) => {
  const { horizon, data } = paper[camelCase(name)];
  const line = `compute ${name} paper.json --horizon ${horizon}`;
  const expected = ({ t1, t2, from, to }) =>
    data[(t1 * (horizon[1] + 1) + +t2) * 9 + (from - 1) * 3 + (to - 1)];

  it.each([
    ['', 1],
    ['--from 2', 3],
    ['--to 3', 3],
    ['--from 3 --to 1', 9],
  ])('is tidy CSV with "%s"', async (flags, part) => {
    const rows = rowsOf(await output(`${line} ${flags}`));
    expect(Object.keys(rows[0])).toEqual(['t1', 't2', 'from', 'to', 'value']);
    expect(new Set(rows.map(({ t1, t2, from, to }) => [t1, t2, from, to].join())).size).toBe(
      data.length / part,
    );
    expectNear(
      rows.map(({ value }) => value),
      rows.map(expected),
    );
    for (const [, key, state] of flags.matchAll(/--(\w+) (\d)/g)) {
      expect(new Set(rows.map((row) => row[key]))).toEqual(new Set([state]));
    }
  });

  it('is JSON that the library opens', async () => {
    const sequence = library.MatrixSequence.from(await json(line));
    expect([sequence.horizon, sequence.rowNames]).toEqual([horizon, ['1', '2', '3']]);
    expectNear(sequence.data, data);
  });

  it("is an array in NumPy's format", async () => {
    const { bytes } = await command(`${line} --format npy`);
    expect([...bytes.subarray(0, 8)]).toEqual([0x93, ...Buffer.from('NUMPY'), 1, 0]);
    const start = 10 + bytes.readUInt16LE(8);
    expect(start % 64).toBe(0);
    expect(bytes.toString('latin1', 10, start)).toMatch(
      /^\{'descr': '<f8', 'fortran_order': False, 'shape': \(21, 17, 3, 3\), \} *\n$/,
    );
    expectNear(
      upTo((bytes.length - start) / 8 - 1, (n) => bytes.readDoubleLE(start + 8 * n)),
      data,
    );
  });
});

describe('compute', () => {
  const plain = Object.keys(QUANTITIES).filter((name) => QUANTITIES[name].onGrid && name !== 'solve-renewal');

  it.each(plain)('gives every bit of the %s of the library, under the right labels', async (name) => {
    const chain = new library.MarkovRenewalChain(JSON.parse(read('machine.json')));
    const up = QUANTITIES[name].takes.includes('up') ? ['good', 'worn'] : undefined;
    const call = camelCase(name);
    const initial = name === 'maintainability' ? 'failed' : undefined;
    const expected = chain[call]?.(20) ?? library[call](chain, { horizon: 20, initial, ...(up && { up }) });
    const line = `compute ${name} machine.json --horizon 20 ${up ? `--up ${up}` : ''} ${initial ? `--initial ${initial}` : ''}`;
    expect(await json(line)).toEqual(JSON.parse(JSON.stringify(expected)));
    const rows = rowsOf(await output(line));
    expect(rows).toHaveLength(expected.data.length);
    for (const { days, from, state, to, value } of rows) {
      expect(Number(value)).toBe(expected.get(Number(days), from ?? state ?? 0, to ?? 0) + 0);
    }
  });

  it('gives the closed forms of two geometric states', async () => {
    const line = (name) => `compute ${name} two.json --up up --horizon 30`;
    expectNear(
      await values(line('reliability')),
      upTo(30, (k) => 0.9 ** k),
    );
    expectNear(
      await values(line('availability')),
      upTo(30, (k) => 5 / 6 + 0.4 ** k / 6),
    );
    expectNear(
      await values(`${line('maintainability')} --initial down`),
      upTo(30, (k) => 1 - 0.5 ** k),
    );
    expectNear(
      await values(`${line('availability')} --initial up=1/4,down=0.75`),
      upTo(30, (k) => 5 / 6 + (0.25 - 5 / 6) * 0.4 ** k),
    );
  });

  it('starts from a sojourn under way', async () => {
    const model = twoStates();
    model.transitions[0].sojourn = { family: 'discrete-uniform', n: 10 };
    write('uniform.json', model);
    const line = 'compute reliability uniform.json --up up --elapsed 6 --horizon 4';
    expectNear(await values(line), [1, 0.75, 0.5, 0.25, 0]);
  });

  it('writes the time that each value stands for on a continuous clock', async () => {
    const rows = rowsOf(await output('compute sojourn-cdf life.json --horizon 0.3 --steps 0.1'));
    expect(rows.map(({ years }) => years)).toEqual(['0.05', '0.15', '0.25', '0.35']);
    expectNear(
      rows.map(({ value }) => value),
      rows.map(({ years }) => 1 - Math.exp(-years / 2)),
    );
  });

  it.each(['kernel', 'sojourn-mass', 'conditional-sojourn-mass', 'first-passage', 'renewal-density'])(
    'puts each mass of %s at the centre of its cell',
    async (name) => {
      const rows = rowsOf(await output(`compute ${name} life.json --horizon 0.3 --steps 0.1`));
      expect(rows.map(({ years }) => years)).toEqual(['0', '0.1', '0.2', '0.3']);
    },
  );

  it('gives masses whose mean time is that of the law', async () => {
    const rows = rowsOf(await output('compute kernel life.json --horizon 60 --steps 0.1'));
    // Rounding an exponential of mean m to multiples of h gives the mean h / (2 sinh(h / 2m)).
    expectNear(
      [rows.reduce((sum, { years, value }) => sum + years * value, 0)],
      [0.05 / Math.sinh(0.025)],
      1e-9,
    );
  });

  it('keeps the clocks of --marginal', async () => {
    // On t2 the sojourn in state 1 is 1 + Poisson(4).
    const rows = rowsOf(await output('compute sojourn-mass paper.json --marginal t2 --horizon 3 --from 1'));
    expect(Object.keys(rows[0])).not.toContain('t1');
    const own = rows.filter(({ from, to = from }) => to === from);
    expectNear(
      own.map(({ value }) => value),
      [0, 1, 4, 8].map((term) => term * Math.exp(-4)),
    );
  });

  it('solves a renewal equation whose G is its own earlier output', async () => {
    // F = Q + q * F counts the entries after the start: U less the identity.
    const line = (name) => `compute ${name} paper.json --horizon 20,16`;
    await output(`${line('cumulative-kernel')} -o forcing.json`);
    expectNear(
      await values(`${line('solve-renewal')} --forcing forcing.json`),
      paper.renewalFunction.data.map((value, at) => value - Number((at % 9) % 4 === 0)),
    );
  });

  it('gives the same bits on two threads', async () => {
    const line = 'compute renewal-function paper.json --horizon 60,60 --from 1';
    expect(await output(`${line} --threads 2`)).toBe(await output(line));
  });
});

describe('names in CSV', () => {
  it.each([
    ['=1+1', "'=1+1"],
    ['+A1', "'+A1"],
    ['-A1', "'-A1"],
    ['@SUM(A1)', "'@SUM(A1)"],
    [' =1+1', "' =1+1"],
    ['-1', '-1'],
    ['<script>', '<script>'],
    ['a,"b"\nc', 'a,"b"\nc'],
    ['__proto__', '__proto__'],
    ['故障', '故障'],
  ])('%j is the text %j', async (name, cell) => {
    const input = JSON.stringify(twoStates(name, 'down', '=2+2'));
    const [row] = rowsOf(await output('compute transition-function - --horizon 1', { input }));
    expect(row).toEqual({ "'=2+2": '0', from: cell, to: cell, value: '1' });
    const [entry] = rowsOf(await output('simulate - --seed 1 --horizon 1', { input }));
    expect(entry).toEqual({ path: '1', jump: '0', state: cell, "'=2+2": '0' });
    expect((await json('compute kernel - --horizon 1', { input })).rowNames[0]).toBe(name);
  });

  it('keeps a clock named "value" apart from the values', async () => {
    const input = JSON.stringify(twoStates('up', 'down', 'value'));
    expect(await output('compute reliability - --up up --horizon 0', { input })).toBe('value_,value\n0,1\n');
  });

  it('lets flags name such states', async () => {
    const input = JSON.stringify(twoStates('a,b', '=1+1'));
    const line = 'compute availability - --up "a,b" --initial =1+1 --horizon 1';
    expect(await output(line, { input })).toBe('days,value\n0,0\n1,0.5\n');
  });
});

describe('a result that is unlikely to be what was meant', () => {
  const exponential = (mean) => ({ family: 'exponential', mean });
  write('pump.json', {
    states: ['up', 'down', 'scrapped'],
    axes: ['hours'],
    transitions: [
      { from: 'up', to: 'down', probability: 1, sojourn: exponential(1000) },
      { from: 'down', to: 'up', probability: 1, sojourn: exponential(4) },
    ],
  });
  const line = 'compute availability pump.json --up down --horizon 240 --steps';

  it('has a warning where a step is longer than a stay', async () => {
    const { status, err } = await command(`${line} 24`);
    expect(status).toBe(0);
    expect(err).toMatch(
      /warning: The step 24 on the clock "hours" .* stay in "down" about 70% shorter.* --steps/,
    );
  });

  it('has none on a step that gives the time in that state', async () => {
    expect((await values(`${line} 0.5`)).at(-1) / (4 / 1004)).toBeCloseTo(1, 2);
  });

  it('has a warning where no state is down', async () => {
    const { status, err } = await command('compute reliability life.json --up working --horizon 3 --steps 1');
    expect(status).toBe(0);
    expect(err).toMatch(/warning: --up names the only state.* reliability without --up\./);
  });
});
