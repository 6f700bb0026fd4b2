// Fits: many exact lives against R's survreg, and copulas under proportional censoring against the first release.
import { spawnSync } from 'node:child_process';
import { median, showRatio, showTime, table } from './timing.mjs';

const LIVES = 100_000;
const SPELLS = 300;
/** The first two calls are not yet optimised, and must not be the median. */
const ROUNDS = 7;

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
  const spells = lives.map(({ duration, failed }) => ({ from: 'up', to: failed ? 'up' : null, duration }));
  return { states: ['up'], axes, spells };
}

function checkSame(ours, theirs, whose) {
  if (Math.abs(ours - theirs) <= 1e-8 * Math.abs(theirs)) return;
  throw new Error(`The log-likelihood is ${ours}, but that of ${whose} is ${theirs}.`);
}

const SURVREG = `
  library(survival)
  lives <- read.csv(file("stdin"), header = FALSE)
  times <- numeric(${ROUNDS})
  for (n in seq_along(times)) times[n] <- system.time(found <- survreg(Surv(V1, V2) ~ 1, lives))[["elapsed"]]
  cat(1000 * median(times), format(found$loglik[1], digits = 15))`;

export function fitAgainstSurvreg({ fit: { fit } }) {
  const rows = [Infinity, 3000].map((reach) => {
    const random = uniforms(1);
    const lives = Array.from({ length: LIVES }, () => {
      const [life, end] = [drawWeibull(random, 1.7, 1000), reach * random()];
      return { duration: [Math.min(life, end)], failed: life <= end };
    });
    const spells = oneState(['hours'], lives);
    const runs = Array.from({ length: ROUNDS }, () => once(() => fit(spells, { family: 'weibull' })));
    const ours = median(runs.map(({ time }) => time));

    const input = lives.map(({ duration, failed }) => `${duration[0]},${Number(failed)}\n`).join('');
    const { status, stdout } = spawnSync('Rscript', ['-e', SURVREG], { input, encoding: 'utf8' });
    const [theirs, logLikelihood] = status === 0 ? stdout.split(' ').map(Number) : [];
    if (theirs) checkSame(runs[0].result.logLikelihood, logLikelihood, 'survreg');
    const censored = Math.round((100 * lives.filter(({ failed }) => !failed).length) / LIVES);
    return [`${censored}%`, showTime(ours), showTime(theirs), showRatio(theirs / ours)];
  });
  const header = ['censored', 'fit', 'survreg', 'ratio'];
  return `Milliseconds for ${LIVES.toLocaleString('en')} exact Weibull lives:\n\n${table(header, rows)}`;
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
