import * as m from 'markov-renewal';
import type { Fit } from 'markov-renewal/fit';
declare const fitted: Fit;
const age = { family: 'weibull', shape: 2, scale: 5 };
const rate = { family: 'lognormal', meanLog: 10, sdLog: 0.4 };
const covariates = [{ name: 'temp', effect: 'arrhenius', coefficients: [0.8] }];
const life = {
  from: 'new',
  to: 'new',
  probability: 1,
  sojourn: { family: 'usage-rate', age, rate, cure: 0.1, covariates },
};
const model = { states: ['new'], axes: ['years', 'km'], usageRate: 'per-unit', transitions: [life] };
export const w: readonly string[] = m.warrantyCost(model, {
  limits: { years: 3, km: 60_000 },
  cost: 900,
  covariates: { temp: 3 },
}).warnings;
export const v: number = m.warrantyCost(fitted, {
  limits: { years: 3 },
  cost: age,
  variance: true,
  elapsed: { years: 1, km: 2 },
}).variance;
export const r: number = m.reliability(model, { at: { years: 3, km: null } }).value;
export const t: readonly string[] = m.availability(fitted, { up: 0, times: { years: [1, 2] } }).warnings;
export const s = m.warrantySurface(model, { limits: { years: [1, 2] } }).value.get([0, 0]);
export const c = m.costRate(model, { costs: [{ from: 0, to: 0, cost: age }] }).value;
export const p = m
  .simulate(model, { seed: 1, horizon: { years: 1, km: 2 } })[0]
  .jumpCount({ years: 1, km: 1 });
export const saved: m.SavedModel = fitted.model;
export const fam = saved.transitions.map((x) => (x.sojourn ? x.sojourn.family : x.after.family));
// @ts-expect-error a race has no sojourn
export const bad = saved.transitions[0].sojourn.family;
export const race: m.SavedModel = {
  states: ['a'],
  axes: ['t'],
  transitions: [{ from: 'a', to: 'a', after: { family: 'exponential', mean: 1 } }],
};
export const again = new m.MarkovRenewalChain(saved, { covariates: { a: 'b' } }).warnings;
