import { text } from 'node:stream/consumers';
import { openRepository, Settings, verify, withData } from '@scrinium/repository';

/** Opens a data folder as the server does at start-up, without the cost of a process. */
export async function withRepository(data, use) {
  const complain = (...words) => {
    throw new Error(`Start-up had to rebuild or complain: ${words.join(' ')}`);
  };
  const observer = { progress: complain, problem: complain };
  const repository = await openRepository(new Settings({ SCRINIUM_DATA: data }), { log: complain, observer });
  try {
    return await use(repository.useCases);
  } finally {
    await repository.close();
  }
}

export const ADMIN = {
  username: 'admin',
  admin: true,
  groups: [],
  faculty: [],
  department: [],
  affiliation: [],
};

export async function readText({ datastreamReads }, pid, id) {
  return text(await (await datastreamReads.read(ADMIN, pid, id)).open());
}

/** Every error and warning that `scrinium verify` would list. */
export async function findingsIn(data, settings = {}) {
  const all = [];
  await withData(new Settings({ ...settings, SCRINIUM_DATA: data }), (folder) =>
    verify(folder, {
      progress() {},
      findings: (name, findings) => all.push({ name, findings }),
    }),
  );
  return all;
}
