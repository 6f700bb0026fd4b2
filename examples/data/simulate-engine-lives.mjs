// Prints engine-lives.csv: node examples/data/simulate-engine-lives.mjs > examples/data/engine-lives.csv
//
// Each vehicle is watched for 4 to 12 years, and gets a new engine whenever one wears out. An engine's life in months is
// Weibull, and its miles a month are lognormal and independent of its life: the `usage-rate` family.
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

const VEHICLES = 150;
const LIFE = { shape: 2.5, scale: 70 };
const RATE = { meanLog: 8, sdLog: 0.25 };

const generator = mersenne(1);
const uniform = () => uniformFloat64(generator);
const exponential = () => -Math.log(1 - uniform());
const normal = () => Math.sqrt(2 * exponential()) * Math.cos(2 * Math.PI * uniform());

console.log('Simulated engine lives (not real data): made by simulate-engine-lives.mjs');
console.log('unit,months,miles,replaced');
for (let vehicle = 1; vehicle <= VEHICLES; vehicle++) {
  let monthsLeft = 48 + 96 * uniform();
  while (monthsLeft > 0) {
    const life = LIFE.scale * exponential() ** (1 / LIFE.shape);
    const rate = Math.exp(RATE.meanLog + RATE.sdLog * normal());
    const months = Math.min(life, monthsLeft);
    const unit = `V${String(vehicle).padStart(3, '0')}`;
    console.log([unit, Math.round(months), Math.round(rate * months), life < monthsLeft ? 1 : 0].join(','));
    monthsLeft -= life;
  }
}
