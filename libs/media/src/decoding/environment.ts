/** For a decoder, which reads anybody's files: none of the settings of the server, its bucket or its database. */
export function environmentWithoutSecrets(): NodeJS.ProcessEnv {
  return Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SCRINIUM_|AWS_|PG)/.test(name)),
  );
}
