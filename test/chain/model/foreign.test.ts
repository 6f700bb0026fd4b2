// Values as frameworks and test runners hand them over: behind a Proxy, or made in another realm.
import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { MarkovRenewalChain, simulate } from '../../../src/index.js';
import paper from '../../../examples/models/paper.json' with { type: 'json' };

/** As Vue's `reactive`: every extensible object that is read is wrapped in turn. */
const reactive = (value) =>
  typeof value === 'object' && value !== null && Object.isExtensible(value)
    ? new Proxy(value, { get: (target, key, receiver) => reactive(Reflect.get(target, key, receiver)) })
    : value;
const fromAnotherRealm = (value) => runInNewContext(`(${JSON.stringify(value)})`);

const chain = new MarkovRenewalChain(paper);
const options = { seed: 1, horizon: [40, 40] };

describe.each([
  ['behind a Proxy', reactive],
  ['from another realm', fromAnotherRealm],
])('a model %s', (_, foreign) => {
  it('is saved and simulated as the plain one is', () => {
    const opened = new MarkovRenewalChain(foreign(paper));
    expect(opened.toJSON()).toStrictEqual(chain.toJSON());
    expect(simulate(opened, foreign(options))).toStrictEqual(simulate(chain, options));
  });
});

describe('a sample path', () => {
  const [path] = simulate(chain, options);

  it('answers behind a Proxy', () => {
    const answers = (p) => [
      p.stateAt([30, 30]),
      p.jumpCount([30, 30]),
      p.visitCount(0, [30, 30]),
      p.visitTimes(1),
      p.marginal(1).jumpCount(30),
    ];
    expect(answers(reactive(path))).toEqual(answers(path));
  });

  it('shows only its record', () => {
    expect(Object.keys(path)).toEqual(['states', 'times', 'sojourns', 'absorbed']);
  });
});
