// Work for the built package, wherever it runs. It imports nothing, and what it takes and gives is plain JSON.

export const SEQUENCES = [
  'kernel',
  'renewalDensity',
  'renewalFunction',
  'transitionFunction',
  'firstPassage',
  'firstPassageCdf',
];

/** The paper's example, on a box large enough for transforms and then cut to that of the reference. */
export function solve({ main }, model) {
  const chain = new main.MarkovRenewalChain(model);
  const corner = (name) => [...main.resize(chain[name]([48, 40]), [20, 16]).data];
  return {
    sequences: Object.fromEntries(SEQUENCES.map((name) => [name, corner(name)])),
    moments: chain.states.flatMap((to) => chain.states.map((from) => chain.passageMoments(from, to))),
    backend: main.activeBackend(),
    demandingWasm: codeOf(main, () =>
      new main.MarkovRenewalChain(model, { backend: 'wasm' }).renewalDensity([8, 8]),
    ),
  };
}

/** From the bytes of a file to a chain, across the two entries. */
export function fitRecords({ main, fit }) {
  const file = Uint8Array.from('hours;failed\r\n1,5;yes\r\n2,25;yes\r\n4,125;no\r\n', (letter) =>
    letter.charCodeAt(0),
  );
  const spells = fit.readSpells(file, { axes: ['hours'], event: 'failed' });
  const { model } = fit.fit(spells, { family: 'exponential', rounding: 0 });
  return {
    meanLife: new main.MarkovRenewalChain(model).sojournMoments(0).mean[0],
    withoutColumn: codeOf(main, () => fit.readSpells(file, { axes: ['miles'] })),
  };
}

/** The times of a seeded path of each model, as text that keeps every bit. */
export function draw({ main }, models) {
  return models.map((model) => {
    const horizon = model.axes.map(() => 200);
    const [path] = main.simulate(new main.MarkovRenewalChain(model), { seed: 7, horizon, until: 'any' });
    return JSON.stringify([path.states, path.times]);
  });
}

/** The code of the main entry's error that a call throws; null if it throws nothing. */
function codeOf(main, call) {
  try {
    call();
    return null;
  } catch (error) {
    if (error instanceof main.MarkovRenewalError) return error.code;
    throw error;
  }
}
