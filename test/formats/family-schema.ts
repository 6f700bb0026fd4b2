// The part of model.schema.json that describes the families, from what they declare. The rest of it is written by hand.
const ref = (name) => ({ $ref: `#/definitions/${name}` });
const list = (items, minItems = 1, maxItems?) => ({ type: 'array', minItems, maxItems, items });
const when = (key, value, then) => ({
  if: { required: [key], properties: { [key]: { const: value } } },
  then,
});

function numberIn({ least, above, most, below, whole, isProbability }) {
  const number = {
    type: whole ? 'integer' : 'number',
    minimum: least,
    exclusiveMinimum: above,
    maximum: isProbability && most === 1 ? 1 + 1e-12 : most,
    exclusiveMaximum: below,
  };
  return isProbability ? { anyOf: [number, ref('fraction')] } : number;
}

const time = { type: 'number', minimum: 0 };
const KINDS = {
  number: ({ range, count }) => (count ? list(numberIn(range), count, count) : numberIn(range)),
  choice: ({ choices }) => ({ enum: choices }),
  points: () => ({
    description: 'Time vectors, or bare numbers on one clock.',
    ...list({ anyOf: [time, list(time, 1, 16)] }),
  }),
  weights: ({ of }) => ({
    description: `One for each item of ${of}, summing to 1.`,
    ...list(ref('probability')),
  }),
  axes: () => ({ ...list({ type: 'integer', minimum: 0, maximum: 15 }), uniqueItems: true }),
  density: () => ref('inner'),
  sojourn: () => ref('inner'),
  margins: () => list(ref('inner'), 1, 16),
  components: () => list(ref('inner')),
};

function definitionOf({ name, description, fields }) {
  const spellings = fields.filter(({ or }) => or).map(({ key }) => ({ required: [key] }));
  const choice = fields.find(({ kind }) => kind === 'choice');
  const narrowed = fields.find(({ rangeGiven }) => rangeGiven);
  // A range that depends on the number of clocks is widest on two.
  const rangeUnder = (value) =>
    numberIn(narrowed.rangeGiven({ [choice.key]: value, margins: { length: 2 } }));
  return {
    description,
    type: 'object',
    required: fields.filter(({ or }) => !or).map(({ key }) => key),
    oneOf: spellings.length > 0 ? spellings : undefined,
    additionalProperties: false,
    properties: {
      family: { const: name },
      ...Object.fromEntries(fields.map((field) => [field.key, KINDS[field.kind](field)])),
      shift: ref('shift'),
      cure: ref('cure'),
      covariates: { type: 'array', items: ref('covariate') },
      description: { type: 'string' },
    },
    allOf:
      narrowed &&
      choice.choices.map((value) =>
        when(choice.key, value, { properties: { [narrowed.key]: rangeUnder(value) } }),
      ),
  };
}

export function withFamilies(schema, families) {
  const names = families.map(({ name }) => name);
  const stale = schema.definitions.sojourn.properties.family.enum;
  const definitions = {
    ...Object.fromEntries(Object.entries(schema.definitions).filter(([name]) => !stale.includes(name))),
    sojourn: {
      description: 'The distribution of the time spent before a transition, on all clocks at once.',
      type: 'object',
      required: ['family'],
      properties: { family: { enum: names } },
      allOf: names.map((name) => when('family', name, ref(name))),
    },
    inner: { allOf: [ref('sojourn'), { type: 'object', properties: { cure: false, covariates: false } }] },
    cure: {
      description: 'The share of lives that never end.',
      ...numberIn({ least: 0, below: 1, isProbability: true }),
    },
    ...Object.fromEntries(families.map((family) => [family.name, definitionOf(family)])),
  };
  return { ...schema, definitions };
}
