// The example of section 4.2 of Kordalis and Trevezas (arXiv 2508.01891): three states on two clocks.
import { activeBackend, MarkovRenewalChain } from 'markov-renewal';

const sojourn = (alpha, beta, gamma) => ({ family: 'bivariate-poisson', alpha, beta, gamma, shift: [1, 1] });
const chain = new MarkovRenewalChain({
  states: ['1', '2', '3'],
  axes: ['t1', 't2'],
  transitions: [
    { from: '1', to: '2', probability: '1/3', sojourn: sojourn(2, 1, 3) },
    { from: '1', to: '3', probability: '2/3', sojourn: sojourn(2, 1, 3) },
    { from: '2', to: '1', probability: '1/5', sojourn: sojourn(3, 2, 2) },
    { from: '2', to: '3', probability: '4/5', sojourn: sojourn(3, 2, 2) },
    { from: '3', to: '1', probability: '3/4', sojourn: sojourn(4, 3, 3) },
    { from: '3', to: '2', probability: '1/4', sojourn: sojourn(4, 3, 3) },
  ],
});
const horizon = [128, 128];

const began = performance.now();
const stationary = chain.stationary();
const returns = chain.states.map((state) => chain.passageMoments(state, state));
const P = chain.transitionFunction(horizon);
const U = chain.renewalFunction(horizon);
const G = chain.firstPassageCdf(horizon);
const elapsed = performance.now() - began;

function printRow(label, cells) {
  console.log(label.padEnd(44) + cells.map((cell) => cell.padStart(10)).join(''));
}

/** A table with a column for each state. A row is a label and its numbers. */
function printTable(title, digits, rows) {
  console.log();
  printRow(title, chain.states);
  for (const [label, values] of rows) {
    const cells = values.map((value) => value.toFixed(digits));
    printRow(`  ${label}`, cells);
  }
}

const fromState1 = (sequence) =>
  [[8, 8], [32, 32], horizon].map((k) => [
    `k = (${k.join(', ')})`,
    chain.states.map((to) => sequence.get(k, '1', to)),
  ]);

console.log('Kordalis and Trevezas, section 4.2: three states on two clocks');
console.log(`Backend: ${activeBackend()}. Solved to (${horizon.join(', ')}) in ${elapsed.toFixed(0)} ms.`);
printTable('Jumps into state', 3, [['stationary share', stationary]]);
printTable('Time to return to state', 3, [
  ['mean on clock 1', returns.map(({ mean }) => mean[0])],
  ['mean on clock 2', returns.map(({ mean }) => mean[1])],
  ['variance on clock 1', returns.map(({ covariance }) => covariance[0][0])],
  ['variance on clock 2 *', returns.map(({ covariance }) => covariance[1][1])],
  ['covariance', returns.map(({ covariance }) => covariance[0][1])],
  ['correlation *', returns.map(({ correlation }) => correlation[0][1])],
]);
printTable('P: from 1, the chance to be at time k in', 6, fromState1(P));
printTable('U: from 1, the mean visits by time k to', 6, fromState1(U));
printTable('G: from 1, the chance by time k to enter', 6, fromState1(G));
console.log('\n* The paper prints other figures: see docs/corrections.md.');
