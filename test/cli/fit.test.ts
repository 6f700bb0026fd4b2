import { describe, expect, it } from 'vitest';
import { expectNear, rowsOf, workFolder } from './helpers.js';

// 60.5 months at risk for every 2 failures: the exponential mean is 30.25.
const SMALL = `months,replaced\n${'10.5,1\n29.75,1\n20.25,0\n'.repeat(50)}`;
// Each pump is up for 31 + 19 days with 1 failure, and down for 10 days with 1 repair.
const historyOf = (pump) => `${pump},01/01/2024,up\n${pump},01/02/2024,down\n${pump},11/02/2024,up\n`;
const LOG = `pump,day,state\n${Array.from({ length: 50 }, (_, pump) => historyOf(pump)).join('')}`;
const { command, output, json, read } = workFolder({
  'small.csv': SMALL,
  'log.csv': LOG,
  'bare.csv': SMALL.replace(/,.*/g, ''),
});
// Three lives repeated are no exponential sample, as the check would say.
const SMALL_FLAGS = '--axes months --event replaced --family exponential --no-check';
const lawsOf = ({ transitions }) => transitions.map(({ sojourn }) => sojourn);

describe('fit', () => {
  it('and warranty take a spreadsheet to the cost of its closed form', async () => {
    const report = await output(`fit small.csv ${SMALL_FLAGS} -o model.json`);
    expect(report).toMatch(/150, of which 50 censored[^]*mean +30\.25 +3\.0[23]/);
    const { value } = await json('warranty model.json --limits 36 --cost 4200');
    expectNear([value / ((4200 * 36) / 30.25)], [1], 1e-5);
  });

  it('and warranty recover from the sample file the cost under its true law', async () => {
    await output(
      'fit lives.csv --axes months,miles --event replaced --unit unit --family usage-rate -o engine.json',
    );
    const { value } = await json('warranty engine.json --limits 36,100000 --tolerance 1e-3');
    // The file was drawn from a Weibull age and a lognormal rate: P(T ≤ min(36, 100000 / R)), by the midpoint rule.
    let truth = 0;
    for (let z = -5.995; z < 6; z += 0.01) {
      const limit = Math.min(36, 1e5 / Math.exp(8 + 0.25 * z));
      truth +=
        (0.01 * Math.exp((-z * z) / 2) * (1 - Math.exp(-((limit / 70) ** 2.5)))) / Math.sqrt(2 * Math.PI);
    }
    // Three standard errors of a share among 325 lives.
    expect(Math.abs(value - truth)).toBeLessThan(3 * Math.sqrt((truth * (1 - truth)) / 325));
  });

  it('writes only the model to standard output, for a pipe', async () => {
    const { status, out, err } = await command(`fit - ${SMALL_FLAGS}`, { input: SMALL });
    expect([status, err]).toEqual([0, expect.stringContaining('log-likelihood')]);
    expectNear([(await json('warranty - --limits 30.25', { input: out })).value], [1], 1e-5);
  });

  it('writes the report as JSON, and the same model to the file', async () => {
    const { model, logLikelihood } = await json(`fit small.csv ${SMALL_FLAGS} -o same.json`);
    expect(JSON.parse(read('same.json'))).toEqual(model);
    expectNear([logLikelihood], [-100 * Math.log(30.25) - 100], 1e-9);
  });

  it.each([
    ['UTF-16 and CRLF', Buffer.from(`\ufeff${SMALL.replaceAll('\n', '\r\n')}`, 'utf16le'), ''],
    ['decimal commas', SMALL.replaceAll(',', ';').replaceAll('.', ','), '--decimal ,'],
    ['tabs', SMALL.replaceAll(',', '\t'), '--delimiter \\t'],
    ['colons', SMALL.replaceAll(',', ':'), '--delimiter :'],
    ['Cyrillic', Buffer.from(`\xcc\xee\xf2\xee\xf0\n${SMALL}`, 'latin1'), '--encoding windows-1251'],
  ])('reads a file with %s', async (_, input, flags) => {
    const { model } = await json(`fit - ${SMALL_FLAGS} ${flags}`, { input });
    expectNear([lawsOf(model)[0].mean], [30.25], 1e-4);
  });

  it('reads a log, with a family for one transition', async () => {
    const reading =
      '--unit pump --state state --date day --date-order dmy --until 2024-03-01 --rounding 0 --no-check';
    const { model } = await json(
      `fit log.csv ${reading} --family exponential --family down,up={"family":"gamma","shape":2}`,
    );
    const [up, down] = lawsOf(model);
    expect(down).toMatchObject({ family: 'gamma', shape: 2 });
    expectNear([up.mean, down.scale], [50, 5], 1e-4);
  });

  it('compares families, and keeps the one that the sample was drawn from', async () => {
    const flags = '--axes months --event replaced --family exponential,weibull --family lognormal';
    const { out } = await command(`fit lives.csv ${flags} -o best.json`);
    expect(out).toMatch(/^family .*\nweibull .*\nlognormal .*\nexponential /);
    expect(lawsOf(JSON.parse(read('best.json')))[0].family).toBe('weibull');
  });

  it('gives the product-limit estimate', async () => {
    const input = 'days,failed\n1,1\n2,0\n3,1\n3,1\n4,1';
    await output('fit - --axes days --event failed --family empirical -o table.json', { input });
    const rows = rowsOf(await output('compute kernel table.json --horizon 4'));
    expectNear(
      rows.map(({ value }) => value),
      [0, 0.2, 0, 1.6 / 3, 0.8 / 3],
    );
  });

  it.each([
    [
      'lives.csv --axes months,miles --event replaced --family independent',
      /set --censoring to "proportional"\.$/,
    ],
    [
      'small.csv --axes months --family exponential',
      /^The column "replaced" .* taken as a failure; .*--event/,
    ],
    ['bare.csv --axes months --family exponential', /^Every spell was taken as finished; .*--event/],
    ['small.csv --axes months --censored replaced --family empirical --steps 1', /longest/],
  ])('warns of %s', async (flags, warning) => {
    const { status, err } = await command(`fit ${flags} --no-check -o warned.json`);
    expect(status).toBe(0);
    expect(err).toMatch(/^markov-renewal: warning: .*\n$/);
    expect(err.replace('markov-renewal: warning: ', '').trim()).toMatch(warning);
  });
});

describe('fit with covariates', () => {
  // Each plant has 50 lives, whose mean is 10 hours or 30.
  const rows = (plant, mean) =>
    `${mean / 2 + 0.25},${plant},1\n${(3 * mean) / 2 - 0.25},${plant},1\n`.repeat(25);
  const folder = workFolder({ 'plants.csv': `hours,plant,failed\n${rows('A', 10)}${rows('B', 30)}` });
  const FIT = 'fit plants.csv --axes hours --event failed --no-check';

  it('reports the effect, its test and limits from the likelihood', async () => {
    const flags =
      '--family exponential --covariates plant=factor --likelihood-interval plant=B,B10 --at plant=B';
    const { parameters, covariateTests, likelihoodIntervals } = await folder.json(`${FIT} ${flags}`);
    expectNear(
      [parameters[1].estimate, covariateTests[0].statistic],
      [Math.log(3), 100 * Math.log(4 / 3)],
      1e-4,
    );
    const { estimate, lower } = likelihoodIntervals[1];
    expectNear(
      [estimate, 50 * (Math.log(lower / estimate) + estimate / lower - 1)],
      [-30 * Math.log(0.9), 1.92073],
      1e-3,
    );
    expect(await folder.output(`${FIT} ${flags} -o plants.json`)).toMatch(
      /plant +28\.77 +1 [^]*95%[^]*plant=B +1\.0986/,
    );
  });

  it('takes a further parameter and a cure share', async () => {
    const { out } = await folder.command(
      `${FIT} --family weibull --covariates plant=factor --also plant=shape --cure --json`,
    );
    expect(JSON.parse(out).parameters.map(({ name }) => name)).toEqual([
      'shape',
      'scale',
      'cure',
      'plant=B',
      'shape(plant=B)',
    ]);
  });

  it.each([
    ['--covariates plant', /each with a value/],
    ['--also plant=shape', /not among --covariates/],
    ['--covariates plant=factor --likelihood-interval B10', /--at/],
    ['--likelihood-interval shap', /did you mean "shape"/],
    ['--bound lower', /--likelihood-interval/],
    ['--usage-rate per-unit', /--usage-rate .* have a rate to keep/],
  ])('refuses %s', async (flags, message) => {
    const { status, err } = await folder.command(`${FIT} --family weibull ${flags}`);
    expect({ isRefused: status > 0, err }).toEqual({ isRefused: true, err: expect.stringMatching(message) });
  });
});
