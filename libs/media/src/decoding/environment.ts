/** A decoder reads untrusted files, so its environment has no settings of the server, the bucket or the database. */
export function environmentWithoutSecrets(): NodeJS.ProcessEnv {
  return Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SCRINIUM_|AWS_|PG)/.test(name)),
  );
}
