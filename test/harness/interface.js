// Describes what programs can rely on, in a form that can be kept as JSON and compared.

/** Tried on every setting. Those that it takes must stay good. */
const SETTING_VALUES = [
  ...[0, 1, 2, 10, 100, 256, 512, 1000, 1024, 3600, 11_000, 65_535, 1e6, 1e9, 1e10].map(String),
  ...['1kB', '1.5 GiB', 'true', 'false', 'yes', 'no', 'on', 'off', 'json', 'text', 'bundled', 'word', '.'],
  ...[
    'a word or two of some length',
    'archive.example.org',
    'admin@example.org',
    '127.0.0.1, 10.0.0.0/8',
    '::1',
  ],
  ...['http://127.0.0.1:8080', 'https://example.org/path', 'postgres://host/name', 'postgresql://host/name'],
  ...['s3://bucket', 's3://bucket/prefix', 'faculty=ou,groups=', 'openid email', 'docs/home.jpg'],
];
/** A logo must exist. The records of releases name one that is gone, so another JPEG is tried in its place. */
const MOVED = { 'docs/home.jpg': 'docs/images/reader.jpg' };
/** Their defaults depend on the machine. */
const LOCAL_DEFAULTS = ['SCRINIUM_DATA', 'SCRINIUM_DECODERS'];

export function describeSettings(schema) {
  const described = Object.entries(schema.shape).map(([name, setting]) => [
    name,
    {
      default: LOCAL_DEFAULTS.includes(name) ? undefined : setting.parse(undefined),
      takes: SETTING_VALUES.filter((value) => setting.safeParse(MOVED[value] ?? value).success),
    },
  ]);
  return Object.fromEntries(described);
}

/** Each command by its whole name, such as `scrinium user add`. */
export function describeCommands(command, name = command.name()) {
  const inputOf = (one) => ({ default: one.defaultValue, choices: one.argChoices });
  const own = {
    arguments: command.registeredArguments.map((one) => ({
      ...inputOf(one),
      required: one.required,
      variadic: one.variadic,
    })),
    flags: Object.fromEntries(
      command.options.flatMap((one) =>
        [one.long, one.short]
          .filter(Boolean)
          .map((flag) => [flag, { ...inputOf(one), required: one.mandatory, takesValue: one.required }]),
      ),
    ),
  };
  return Object.assign(
    { [name]: own },
    ...command.commands.map((one) => describeCommands(one, `${name} ${one.name()}`)),
  );
}

/** A parameter's name is nothing that a client sees. */
export const describeRoutes = (routes) =>
  routes.map(([method, path]) => `${method} ${path.replace(/([:*])\w+/g, '$1')}`).sort();
