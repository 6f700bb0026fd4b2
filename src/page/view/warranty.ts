// The warranty's terms, and its cost with the question that it answers.
import { jumpsOf } from '../../report/jumps.js';
import { clocksOf } from '../document/model-text.js';
import { isEdited } from '../document/results.js';
import { costKey, hasModes, startShares } from '../document/terms.js';
import { key, option } from '../document/work.js';
import { formatNumber, listOf, timeInWords } from '../format.js';
import {
  type PageContract,
  type PageGrid,
  hasLevelLines,
  isCount,
  type PageModel,
  type PageRepair,
} from '../protocol.js';
import { figureCard } from './figure.js';
import { type MenuChoice, type PageForm, named, pairs, row } from './form.js';
import { guessedCostsNote } from './guesses.js';
import { eventOf, inLabels, LABELS } from './labels.js';
import { type Content, facts, h, hint, type Tag } from './nodes.js';
import { shownAs, step, withBound } from './outcome.js';
import { reserveFold } from './reserve.js';

const MAX_COSTS = 400;
const REPAIRS: Record<PageRepair, string> = {
  replace: 'replaced: as good as new',
  minimal: 'repaired: as old as it was',
  none: 'gone: first failures only',
};

export function warrantyPanel(form: PageForm, model: PageModel): Tag {
  const { outcomes, survey, contract, guesses } = form.results;
  const clocks = clocksOf(model);
  const jumps = jumpsOf(model);
  const guessed = new Set(guesses?.costs.map(costKey));
  const costs = jumps
    .slice(0, MAX_COSTS)
    .map((jump) =>
      form.text(`Cost of ${eventOf(jump, model)}`, costKey(jump), { isGuess: guessed.has(costKey(jump)) }),
    );
  const isLife = model.states.length === 1 || hasModes(model);
  const starts: MenuChoice[] = [['', `${startInWords(model)}, as the model says`], ...named(model.states)];
  const controls = [
    row(clocks.map((clock) => form.text(`${clock} up to`, key('limit', clock)))),
    hint(clocks.length > 1 ? 'Cover ends at the first limit reached. ' : '', 'Type “no limit” for none.'),
    pairs(costs),
    jumps.length > MAX_COSTS &&
      hint(`${jumps.length - MAX_COSTS} more transitions keep their guessed costs.`),
    isLife && row(form.select('After a failure a unit is', key('repair'), Object.entries(REPAIRS))),
    model.states.length > 1 &&
      (!(isLife && survey) || form.shown(key('initial')) !== '') &&
      row(form.select('A new unit starts in', key('initial'), starts)),
    row(
      form.text(`Discount rate, per unit of ${clocks[0]}`, key('discount', clocks[0]), {
        placeholder: 'none',
      }),
    ),
    survey &&
      !isEdited(form.results) &&
      row(form.check(`${LABELS.likelihoodInterval}: safer with few failures`, option('likelihoodInterval'))),
    furtherFields(form, clocks),
    planeFields(form, clocks),
  ];
  const price = shownAs({ id: 'price' }, outcomes.price, (estimate) => [
    h('h3', {}, contract && countsClaims(contract) ? 'Mean claims a unit' : 'Mean cost a unit'),
    h('p', { class: 'large' }, withBound(estimate)),
    contract && termsInWords(form, model, contract),
  ]);
  const caption = (grid: PageGrid): string =>
    `The mean for a unit, at each limit up to yours.${hasLevelLines(grid) ? ' Policies on a white line cost the same.' : ''}`;
  const cards = [h('section', { class: 'card' }, price), figureCard(form, 'surface', caption)];
  return step('cost', 'Warranty cost', controls, [
    h('div', { class: 'cards' }, cards),
    guessedCostsNote(form, model),
    reserveFold(form),
  ]);
}

export function countsClaims(contract: PageContract): boolean {
  return isCount(contract) && contract.discount === 0 && !contract.proRata;
}

/** Such as "Within 5 years, beyond 3 years; pro rata; at temp = 130". */
export function coverInWords(
  form: PageForm,
  model: PageModel,
  { limits, excluding, proRata, renewing }: PageContract,
): string {
  const clocks = clocksOf(model);
  const conditions =
    form.results.description?.covariates.map(
      ({ name }) => `${name} = ${form.shown(key('covariate', name))}`,
    ) ?? [];
  const parts = [
    `Within ${timeInWords(clocks, limits)}${excluding ? `, beyond ${timeInWords(clocks, excluding)}` : ''}`,
    proRata && 'pro rata',
    renewing && 'renewing',
    conditions.length > 0 && `at ${listOf(conditions)}`,
  ];
  return parts.filter(Boolean).join('; ');
}

/** The names of those that are set. */
export function furtherTerms({ results: { contract } }: PageForm): string[] {
  return (['proRata', 'renewing', 'excluding'] as const).flatMap((name) =>
    contract?.[name] ? LABELS[name].toLowerCase() : [],
  );
}

function furtherFields(form: PageForm, clocks: readonly string[]): Tag {
  return form.fold('terms', `Further terms: ${listOf(furtherTerms(form)) || 'none'}`, [
    form.check(`${LABELS.proRata}: what is paid falls to 0 at the limit`, option('proRata')),
    form.check(`${LABELS.renewing}: each claim starts a new warranty`, option('renewing')),
    hint(`${LABELS.excluding}: price only what lies beyond an earlier cover.`),
    row(
      clocks.map((clock) =>
        form.text(`It ran to, ${clock}`, key('excluding', clock), { placeholder: 'none' }),
      ),
    ),
  ]);
}

function startInWords(model: PageModel, initial?: string): string {
  const shares = [...startShares({ model, initial })].filter(([, share]) => share > 0);
  if (shares.length === 1) return shares[0][0];
  return listOf(shares.map(([state, share]) => `${formatNumber(100 * share, 3)}% ${state}`));
}

function termsInWords(form: PageForm, model: PageModel, contract: PageContract): Tag {
  const { costs, repair, discount } = contract;
  const clocks = clocksOf(model);
  const paid = costs.filter(({ cost }) => cost !== 0);
  const claims = paid.map((jump) =>
    isCount(contract) ? eventOf(jump, model) : `${formatNumber(jump.cost, 7)} for ${eventOf(jump, model)}`,
  );
  return facts([
    ['95% interval', intervalInWords(form)],
    ['Cover', coverInWords(form, model, contract)],
    [
      isCount(contract) ? 'A claim is' : 'Paid',
      listOf(claims, isCount(contract) ? 'disjunction' : 'conjunction') || 'nothing',
    ],
    ['A failed unit is', repair && REPAIRS[repair]],
    ['Starts in', repair === undefined && startInWords(model, form.shown(key('initial')) || undefined)],
    ['Discount', discount > 0 && `${formatNumber(100 * discount)}% per unit of ${clocks[0]}`],
  ]);
}

function intervalInWords({ results: { outcomes } }: PageForm): string {
  const { interval } = outcomes;
  if (interval === undefined) return 'none: the parameters are taken as exact';
  if (interval.fault) return `none. ${inLabels(interval.fault)}`;
  return interval.value
    ? `${formatNumber(interval.value.lower, 4)} to ${formatNumber(interval.value.upper, 4)}`
    : '…';
}

function planeFields(form: PageForm, clocks: readonly string[]): Content {
  if (clocks.length <= 2) return undefined;
  const others = clocks.filter((clock) => clock !== form.shown(key('across')));
  return [
    row(
      form.select('Draw across', key('across'), named(clocks)),
      form.select('Draw upwards', key('upwards'), named(others)),
    ),
    hint('The other clocks are held at their limits.'),
  ];
}
