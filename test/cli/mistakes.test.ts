import { describe, expect, it } from 'vitest';
import { renewal, twoStates, workFolder } from './helpers.js';

const geometric = { family: 'geometric', p: 0.5 };
const { command } = workFolder({
  'two.json': twoStates(),
  'life.json': renewal(['years'], { family: 'exponential', mean: 2 }),
  'three.json': renewal(['a', 'b', 'c'], { family: 'independent', margins: Array(3).fill(geometric) }),
  'many.json': { states: [...'abcdefghijklm'], axes: ['days'], transitions: [] },
  'initial.json': { ...twoStates(), initial: 'dwn' },
  'broken.json': Buffer.from('\ufeff{\r\n// a note\r\n"states": ["a",],\r\n"axes" ["t"]}', 'utf16le'),
  'empty.json': '',
  'points.csv': 'miles;failed\n1.234;1\n2.345;1\n',
  'log.csv': 'day,state\n01/02/2024,up\n03/04/2024,down\n05/04/2024,up\n',
});
const FIT = 'fit lives.csv --axes miles';
const LOG = 'fit log.csv --state state --date day';

describe('a mistake gets one sentence, no output and the exit code 1', () => {
  it.each([
    ['sumary two.json', "Unknown command 'sumary'; did you mean summary?"],
    ['help sumary', "Unknown command 'sumary'; did you mean summary?"],
    ['summary', "argument 'MODEL'; see markov-renewal summary --help."],
    ['summary two.json two.json', 'Too many arguments'],
    ['summary two.json --jsn', 'did you mean --json?'],
    ['summary absent.json', 'Cannot read absent.json: no such file or directory.'],
    ['summary .', 'Cannot read .: it is a directory.'],
    ['summary empty.json', 'empty.json is empty.'],
    ['summary -', 'Standard input is empty.'],
    ['summary broken.json', 'broken.json, line 4, column 8, has "[", but must have a colon.'],
    ['summary initial.json', 'initial.json: initial has the unknown state "dwn"'],
    ['summary two.json --initial dwn', '--initial has the unknown state "dwn"; did you mean "down"?'],
    ['summary two.json --up options.up', '--up has the unknown state "options.up"'],
    ['summary two.json --up "up', 'every opening quote closed'],
    ['summary two.json --up up --up down', '--up is given twice'],
    ['summary two.json --elapsed 1', '--up is missing'],
    ['summary two.json -o absent/a.txt', 'Cannot write absent/a.txt: no such file or directory.'],
    ['summary two.json -o .', 'Cannot write .: it is a directory.'],
    ['summary two.json -o two.json', 'must not be a file that the command reads'],
    ['summary two.json -o a.xlsx', 'ends in .txt or .json, unless --format is given'],
    ['compute kernal two.json --horizon 3', 'did you mean "kernel"?'],
    ['compute constructor two.json --horizon 3', 'unknown quantity'],
    ['compute kernel two.json', "'--horizon <TIMES>' not specified"],
    ['compute kernel paper.json --horizon 3', 'a number for each clock: t1, t2.'],
    ['compute kernel paper.json --horizon 60,000', 'with commas only between them'],
    ['compute kernel two.json --horizon -3', '--horizon on the clock "days" is -3'],
    ['compute kernel two.json --horizon 1.5', 'a whole number'],
    ['compute kernel paper.json --horizon 1e6,1e6', 'but the limit is'],
    ['compute kernel life.json --horizon 3', 'with --steps.'],
    ['compute kernel life.json --horizon 3 --steps 0', '--steps is 0'],
    ['compute kernel two.json --horizon 3 --format xml', '--format is "xml"'],
    ['compute kernel two.json --horizon 3 --up up', '--up does not apply to kernel'],
    ['compute kernel two.json --horizon 3 --to x', '--to has the unknown state "x"'],
    ['compute kernel two.json --horizon 3 --threads 0', '--threads is 0'],
    ['compute kernel two.json --horizon 3 --marginal x', '--marginal has the unknown axis'],
    ['compute kernel three.json --horizon 3,3,3 --format svg', 'with --marginal'],
    ['compute kernel many.json --horizon 3 --format svg', 'with --from or --to'],
    ['compute reliability two.json --horizon 3', '--up is missing'],
    ['compute availability two.json --horizon 3 --up up --initial up=0.5', 'probabilities of --initial sum'],
    [
      'compute availability two.json --horizon 3 --up up --initial up=.5,down=.5 --elapsed 1',
      'with --elapsed',
    ],
    [
      'compute failure-rate paper.json --horizon 3,3 --up 1',
      '--axis is missing, but must be the name of a clock.',
    ],
    ['compute solve-renewal - --horizon 3 --forcing -', 'only one of them'],
    [
      'warranty two.json --limits -1',
      '--limits is -1, but must be a number, 0 or more, or none for no limit.',
    ],
    ['warranty two.json --limits 1 --limits 2', 'only --region rectangles or boundary takes several'],
    ['warranty two.json --limits 1 --region boundary', 'for --region boundary.'],
    ['warranty paper.json --limits 3,none --region boundary', '--limits is none'],
    ['warranty paper.json --limits 3,1 --limits 1,3 --region boundary', '--limits is [1, 3]'],
    ['warranty two.json --limits 3 --cost 4,200', '--cost is "4,200"'],
    ['warranty two.json --limits 3 --cost up,dwn=1', '--cost has the unknown state "dwn"'],
    ['warranty two.json --limits 3 --cost 1 --cost 2', 'only one cost'],
    ['warranty paper.json --limits 3,3 --discount 0.05', 'as in t1=0.05'],
    ['warranty two.json --limits 3 --max-points 0', '--max-points is 0'],
    ['warranty two.json --limits 3 --surface 1e9', '--surface is'],
    ['simulate two.json --horizon 3 --seed 1.5', '--seed is 1.5'],
    ['simulate paper.json --horizon 3,3 --seed 1 --paths 1e9', 'or --until any.'],
    ['fit lives.csv --family weibull', '--axes is missing'],
    ['fit lives.csv --family weibull --axes mile', 'no column "mile" in the header on line 2'],
    [`${FIT} --family weibul`, '--family has the unknown family "weibul"; did you mean "weibull"?'],
    [`${FIT} --family working=weibul`, '--family has the unknown family "weibul"'],
    [`${FIT} --family a,b=weibull`, '--family has the unknown state "a"'],
    [`${FIT} --family {"family":"weibull","shape":-2}`, '--family (shape) is -2'],
    [`${FIT} --family weibull,empirical`, 'only be fitted alone'],
    [`${FIT} --family weibull --event unit`, 'Line 3, column "unit", is "V001"'],
    [`${FIT} --family weibull --depends-on x`, '--depends-on is "x"'],
    [
      `${FIT} --family weibull --until 2020`,
      '--layout is "spells", but must be "events" for --until to apply.',
    ],
    [`${FIT} --family weibull -o other.csv`, 'the model is JSON'],
    ['fit points.csv --axes miles --family weibull', 'is 1.234 if --decimal is "."'],
    [`${LOG} --family weibull`, 'is 2024-02-01 if --date-order is "dmy"'],
    [`${LOG} --family weibull --date-order dmy`, 'set --last-spell to "drop"'],
    [`${LOG} --family up=exponential --date-order dmy --until 2025-01-01`, 'as in --family weibull.'],
  ])('%s', async (line, words) => {
    const { status, out, err } = await command(line);
    expect(err).toContain(words);
    expect(err).toMatch(/^markov-renewal: .*[.?]\n$/);
    expect(err).not.toMatch(/[.?] [A-Z]|(?<!")options\.|unexpected fault/);
    expect([status, out]).toEqual([1, '']);
  });
});
