import { isDeepStrictEqual } from 'node:util';

// Each function lists what a program written against `old` would lose in `now`.

const lost = (old = [], now = []) => old.filter((one) => !now.some((other) => isDeepStrictEqual(one, other)));
const when = (condition, fault) => (condition ? [fault] : []);

/** Runs `compare` on each key of `old`, and puts the key before its faults. */
const each = (old = {}, now = {}, compare) =>
  Object.keys(old).flatMap((key) =>
    now[key] === undefined ? `${key} is gone` : compare(old[key], now[key]).map((fault) => `${key} ${fault}`),
  );

const newlyRequired = (old, now) =>
  Object.keys(now).flatMap((key) =>
    when(now[key].required && !old[key]?.required, `${key} is newly required`),
  );

export const breaksInSettings = (old, now) =>
  each(old, now, (before, after) => [
    ...when(
      !isDeepStrictEqual(before.default, after.default) && !grew(before.default, after.default),
      'has another default',
    ),
    ...lost(before.takes, after.takes).map((value) => `no longer takes ${value}`),
  ]);

const grew = (old, now) =>
  old?.constructor === Object && lost(Object.entries(old), Object.entries(now ?? {})).length === 0;

export function breaksInCommands(old, now) {
  const inInput = (before, after) => [
    ...when(!isDeepStrictEqual(before.default, after.default), 'has another default'),
    ...when(
      before.takesValue !== after.takesValue || (before.variadic && !after.variadic),
      'takes other values',
    ),
    ...when(
      after.choices && (!before.choices || lost(before.choices, after.choices).length > 0),
      'has fewer choices',
    ),
  ];
  return each(old, now, (before, after) =>
    ['arguments', 'flags'].flatMap((kind) => [
      ...each(before[kind], after[kind], inInput),
      ...newlyRequired(before[kind], after[kind]),
    ]),
  );
}

export function breaksInOpenApi(old, now) {
  const resolve = (schema, { components }) =>
    schema?.$ref ? components.schemas[schema.$ref.replace(/.*\//, '')] : schema;

  /** A request must still be taken. An answer must still have all that it had, and no other type. */
  function inSchema(given, found, isRequest, depth = 0) {
    const before = resolve(given, old);
    const after = resolve(found, now);
    if (!before || depth > 12) return [];
    if (!after) return when(!isRequest, 'has lost its schema');
    const deeper = (one, other) => inSchema(one, other, isRequest, depth + 1);
    const [befores, afters] = [before, after].map((schema) => schema.anyOf ?? schema.oneOf ?? [schema]);
    if (befores[0] !== before || afters[0] !== after) {
      const fits = isRequest
        ? befores.every((one) => afters.some((other) => deeper(one, other).length === 0))
        : afters.every((other) => befores.some((one) => deeper(one, other).length === 0));
      return when(!fits, 'has other alternatives');
    }
    const [narrow, wide] = isRequest ? [before, after] : [after, before];
    return [
      ...when(
        wide.type && narrow.type !== wide.type && `${narrow.type} ${wide.type}` !== 'integer number',
        'has another type',
      ),
      ...when(narrow.nullable && !wide.nullable, isRequest ? 'no longer takes null' : 'can be null'),
      ...lost(wide.required, narrow.required).map(
        (name) => `${name} is ${isRequest ? 'newly required' : 'no longer sure'}`,
      ),
      ...lost(before.enum, after.enum ?? before.enum).map((value) => `has lost the value ${value}`),
      ...(isRequest ? inLimits(before, after) : []),
      ...each(before.properties, after.properties, deeper),
      ...['items', 'additionalProperties'].flatMap((key) =>
        before[key]?.constructor === Object ? deeper(before[key], after[key]) : [],
      ),
    ];
  }

  const inContent = (before, after, isRequest) =>
    each(before?.content, after?.content, (one, other) => inSchema(one.schema, other.schema, isRequest));
  const parametersOf = ({ parameters = [] }) =>
    Object.fromEntries(parameters.map((one) => [`${one.in} ${one.name}`, one]));

  const inOperation = (before, after) => [
    ...when(lost(before.security, after.security).length > 0, 'takes fewer callers'),
    ...each(parametersOf(before), parametersOf(after), (one, other) =>
      inSchema(one.schema, other.schema, true),
    ),
    ...newlyRequired(parametersOf(before), parametersOf(after)),
    ...when(after.requestBody?.required && !before.requestBody?.required, 'newly needs a body'),
    ...inContent(before.requestBody, after.requestBody, true),
    ...each(before.responses, after.responses, (one, other) => inContent(one, other, false)),
  ];
  return each(old.paths, now.paths, (before, after) => each(before, after, inOperation));
}

const inLimits = (before, after) => [
  ...['maximum', 'maxLength', 'maxItems'].flatMap((key) =>
    when(after[key] < (before[key] ?? Infinity), `has a lower ${key}`),
  ),
  ...['minimum', 'minLength', 'minItems'].flatMap((key) =>
    when(after[key] > (before[key] ?? -Infinity), `has a higher ${key}`),
  ),
  ...['pattern', 'format'].flatMap((key) =>
    when(after[key] && after[key] !== before[key], `has another ${key}`),
  ),
  ...when(after.enum && !before.enum, 'takes only some values'),
  ...when(
    after.additionalProperties === false && before.additionalProperties !== false,
    'no longer takes other keys',
  ),
  ...when(
    before.default !== undefined && !isDeepStrictEqual(before.default, after.default),
    'has another default',
  ),
];
