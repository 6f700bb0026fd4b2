// Fleets of cars that are simulated, fitted and forecast, and then left to run on.
import { fit, forecast } from '../../../src/fit/index.js';
import { CLOCKS, dice } from './helpers.js';

const LIMITS = [36, 45_000];
const FUTURES = 100;

/**
 * How often the 95% interval holds the claims of the next 3 and 12 months, over `fleets` fleets of `size` cars sold in
 * the last 30. With `unread`, the records are warranty claims: only those within the limits, and no mileage but theirs.
 */
export function coverage({ fleets, size, repair, unread = false, seed = 1 }) {
  const draws = dice(seed);
  const covered = [0, 0];
  for (let trial = 0; trial < fleets; trial++) {
    const cars = Array.from({ length: size }, (_, n) => soldCar(draws, String(n), repair, unread));
    const records = { states: ['working'], axes: CLOCKS, spells: cars.flatMap(({ spells }) => spells) };
    const fleet = repair === 'minimal' ? { ...records, repair } : records;
    const fitted = fit(fleet, { family: 'usage-rate', ...(unread && { limits: LIMITS }) });
    const { lower, upper } = forecast(fitted, { fleet, period: 3, periods: 4, limits: LIMITS, repair });
    for (let n = 0; n < FUTURES; n++) {
      const claims = cars.flatMap((car) => laterClaims(draws, car, repair));
      [0, 3].forEach((p, k) => {
        const count = claims.filter((wait) => wait <= 3 * (p + 1)).length;
        if (count >= lower[p] && count <= upper[p]) covered[k]++;
      });
    }
  }
  return covered.map((count) => count / (fleets * FUTURES));
}

/** A car's records up to now. `start` is its readings when its life began, and `age` the length of that life so far. */
function soldCar({ uniform, rate, failure }, unit, repair, unread) {
  const now = 30 * uniform();
  const spells = [];
  for (let [start, age, speed] = [[0, 0], 0, rate()]; ;) {
    const life = failure(speed, 0, age);
    const end = Math.min(life, now - start[0]);
    const spell = {
      from: 'working',
      unit,
      duration: [end, end * speed],
      ...(age > 0 && { entry: [age, age * speed] }),
    };
    const isSeen = end === life && !(unread && start[1] + life * speed > LIMITS[1]);
    if (!isSeen) {
      const blank = unread && { duration: [now - start[0], null], unknown: [1] };
      return {
        spells: [...spells, { ...spell, to: null, ...blank }],
        start,
        age: end,
        speed,
        isGone: end === life,
      };
    }
    spells.push({ ...spell, to: 'working' });
    if (repair === 'none') return { spells, isGone: true };
    if (repair === 'minimal') age = life;
    else [start, speed] = [[start[0] + life, start[1] + life * speed], rate()];
  }
}

/** The waits from now to a car's claims. */
function laterClaims({ rate, failure }, { start, age, speed, isGone }, repair) {
  const waits = [];
  for (const now = isGone ? NaN : start[0] + age; !isGone; isGone = repair === 'none') {
    const life = failure(speed, 0, age);
    const at = [start[0] + life, start[1] + life * speed];
    if (at[0] > LIMITS[0] || at[1] > LIMITS[1]) break;
    waits.push(at[0] - now);
    if (repair === 'minimal') age = life;
    else [start, age, speed] = [at, 0, rate()];
  }
  return waits;
}
