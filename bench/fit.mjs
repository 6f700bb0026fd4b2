// Fits: many exact lives against R's survreg, and other jobs against a release.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { median, showRatio, showTime, table } from './timing.mjs';

const LIVES = 100_000;
const SPELLS = 300;
/** The first few calls are not yet optimised, and must not be the median. */
const ROUNDS = 9;

/** The result of a call, and its milliseconds. */
function once(call) {
  const start = performance.now();
  const result = call();
  return { result, time: performance.now() - start };
}

function uniforms(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

const drawWeibull = (random, shape, scale) => scale * (-Math.log(random())) ** (1 / shape);

function oneState(axes, lives) {
  const spells = lives.map(({ duration, failed, covariates }) => {
    const to = failed ? 'up' : null;
    return covariates ? { from: 'up', to, duration, covariates } : { from: 'up', to, duration };
  });
  return { states: ['up'], axes, spells };
}

function checkSame(ours, theirs, whose) {
  if (Math.abs(ours - theirs) <= 1e-8 * Math.abs(theirs)) return;
  throw new Error(`The log-likelihood is ${ours}, but that of ${whose} is ${theirs}.`);
}

const survreg = (family, covariates) => `
  library(survival)
  lives <- read.csv(file("stdin"), header = FALSE)
  formula <- Surv(V1, V2) ~ ${covariates ? '.' : '1'}
  times <- numeric(${ROUNDS})
  for (n in seq_along(times)) times[n] <- system.time(found <- survreg(formula, lives, dist = "${family}"))[["elapsed"]]
  cat(1000 * median(times), format(found$loglik[2], digits = 15))`;

/** Weibull lives, each stretched by its covariates and watched for up to `reach`. */
function manyLives(reach, effects = []) {
  const random = uniforms(1);
  return Array.from({ length: LIVES }, () => {
    const values = effects.map(() => 2 * random() - 1);
    const stretch = Math.exp(values.reduce((sum, x, j) => sum + effects[j] * x, 0));
    const [life, end] = [stretch * drawWeibull(random, 1.7, 1000), reach * random()];
    const covariates = effects.length > 0 && Object.fromEntries(values.map((x, j) => [`x${j}`, x]));
    return { duration: [Math.min(life, end)], failed: life <= end, covariates };
  });
}

function repeated(call) {
  const runs = Array.from({ length: ROUNDS }, () => once(call));
  return { result: runs[0].result, time: median(runs.map(({ time }) => time)) };
}

export function fitAgainstSurvreg({ fit: { fit } }) {
  const cases = [
    ['weibull', Infinity],
    ['weibull', 3000],
    ['lognormal', 3000],
    ['weibull', 3000, [0.5, -0.3, 0.2, 0.1, 0]],
  ];
  const rows = cases.map(([family, reach, effects = []]) => {
    const lives = manyLives(reach, effects);
    const spells = oneState(['hours'], lives);
    const covariates = Object.fromEntries(effects.map((_, j) => [`x${j}`, 'linear']));
    const ours = repeated(() => fit(spells, { family, covariates }));

    const line = ({ duration, failed, covariates }) => [
      duration[0],
      Number(failed),
      ...Object.values(covariates),
    ];
    const input = lives.map((life) => `${line(life)}\n`).join('');
    const program = survreg(family, effects.length > 0);
    const { status, stdout } = spawnSync('Rscript', ['-e', program], { input, encoding: 'utf8' });
    const [theirs, logLikelihood] = status === 0 ? stdout.split(' ').map(Number) : [];
    if (theirs) checkSame(ours.result.logLikelihood, logLikelihood, 'survreg');
    const censored = Math.round((100 * lives.filter(({ failed }) => !failed).length) / LIVES);
    return [
      family,
      effects.length,
      `${censored}%`,
      showTime(ours.time),
      showTime(theirs),
      showRatio(theirs / ours.time),
    ];
  });
  const header = ['family', 'covariates', 'censored', 'fit', 'survreg', 'ratio'];
  return `Milliseconds for ${LIVES.toLocaleString('en')} exact lives:\n\n${table(header, rows)}`;
}

/** Engines in whole months and miles, as many as a city's buses have had, which wear partly by the mile. */
function engines() {
  const random = uniforms(3);
  const lives = Array.from({ length: SPELLS }, () => {
    const rate = drawWeibull(random, 2.6, 3300);
    const [life, end] = [drawWeibull(random, 3.9, 90) * (3000 / rate), 130 * random()];
    const months = Math.min(life, end);
    return { duration: [months, months * rate].map(Math.round), failed: life <= end };
  });
  return oneState(['months', 'miles'], lives);
}

export async function jobsAgainstRelease({ fit: now, release }) {
  const before = (await release()).fit;
  const [lives, buses] = [oneState(['hours'], manyLives(3000)), engines()];
  const file = readFileSync('examples/data/engine-lives.csv');
  const example = now.readSpells(file, { axes: ['months', 'miles'], event: 'replaced', unit: 'unit' });
  const meanLife = (chain) => chain.sojournMoments(0).mean[0];
  const jobs = [
    [`gamma, ${LIVES.toLocaleString('en')} lives`, ROUNDS, ({ fit }) => fit(lives, { family: 'gamma' })],
    [
      `accelerated-usage, ${SPELLS} engines`,
      2 * ROUNDS,
      ({ fit }) => fit(buses, { family: 'accelerated-usage' }),
    ],
    [
      '200 resamples of the example, usage-rate',
      2,
      ({ bootstrap }) => bootstrap(example, meanLife, { family: 'usage-rate', seed: 1 }).fit,
    ],
  ];
  const rows = jobs.map(([name, rounds, job]) => {
    const runs = Array.from({ length: rounds }, () => [now, before].map((entry) => once(() => job(entry))));
    checkSame(runs[0][0].result.logLikelihood, runs[0][1].result.logLikelihood, 'the release');
    const [ours, theirs] = [0, 1].map((side) => median(runs.map((pair) => pair[side].time)));
    return [name, showTime(ours), showTime(theirs), showRatio(theirs / ours)];
  });
  return `Milliseconds:\n\n${table(['job', 'now', 'the release', 'ratio'], rows)}`;
}

export async function fitAgainstRelease({ fit: { fit }, release }) {
  const before = (await release()).fit.fit;
  const random = uniforms(2);
  const lives = Array.from({ length: SPELLS }, () => {
    const [life, rate, end] = [drawWeibull(random, 2.4, 70), drawWeibull(random, 4, 3300), 130 * random()];
    const months = Math.min(life, end);
    return { duration: [months, months * rate].map(Math.round), failed: life <= end };
  });
  const spells = oneState(['months', 'miles'], lives);
  const rows = ['gaussian', 'clayton', 'gumbel', 'frank'].map((family) => {
    const options = { family, censoring: 'proportional' };
    const runs = Array.from({ length: ROUNDS }, () => once(() => fit(spells, options)));
    const [ours, theirs] = [median(runs.map(({ time }) => time)), once(() => before(spells, options))];
    checkSame(runs[0].result.logLikelihood, theirs.result.logLikelihood, 'the release');
    return [family, showTime(ours), showTime(theirs.time), showRatio(theirs.time / ours)];
  });
  const header = ['copula', 'fit', 'the release', 'ratio'];
  return `Milliseconds for ${SPELLS} spells in whole months and miles, censored on a date:\n\n${table(header, rows)}`;
}
