import { readFile } from 'node:fs/promises';
import type { Keep, Source, SourceDatastream, SourceObject, SourceVersion } from '@scrinium/exchange';
import { languagesOf, RECORD_IDS, recordIn, titleOf } from '@scrinium/metadata';
import { messageOf, nthId } from '@scrinium/model';
import { STORED_LIMITS } from '../../core/archive/loader.js';
import type { StagedFile } from '../../platform/staging.js';
import { closersOf } from './closers.js';
import { inheritedBy } from './inherited-rules.js';
import type { Plan } from './plan.js';

type Staged = SourceObject<StagedFile>;

const MAX_TRACKS = 50;

/** Copies the files of the objects that are a recording's captions into it, as CAPTIONS, CAPTIONS.2 and so on. */
export async function withCaptions(
  object: Staged,
  source: Source,
  plan: Plan,
  keep: Keep<StagedFile>,
): Promise<Staged> {
  const tracks = object.interpretation?.captions ?? [];
  if (tracks.length === 0) return object;
  const datastreams = [...object.latest.datastreams];
  const warnings = [...object.warnings];
  if (tracks.length > MAX_TRACKS) warnings.push(`Only its first ${MAX_TRACKS} captions are copied into it.`);
  for (const id of tracks.slice(0, MAX_TRACKS)) {
    try {
      const name = plan.found.entries.get(id)?.name;
      const track = name === undefined ? undefined : await source.itemNamed?.(name).read(keep);
      if (!track) throw new Error('It is not in the source.');
      if (await hasOwnLimits(track, object, plan)) throw new Error('It is more closed than the recording.');
      datastreams.push({ ...(await captionsIn(track.latest)), id: freeId(datastreams) });
    } catch (error) {
      warnings.push(`Its captions ${id} are not copied into it: ${messageOf(error)}`);
    }
  }
  const latest = { ...object.latest, datastreams };
  return { ...object, warnings, latest, versions: [...object.versions.slice(0, -1), latest] };
}

/** A copy is under the recording's rules, so it must not lose any that the track is under. */
async function hasOwnLimits(track: Staged, recording: Staged, plan: Plan): Promise<boolean> {
  const { entries } = plan.found;
  const entry = entries.get(track.id);
  if (entry?.state !== 'Active' || entry.hasPrivateFile) return true;
  const { closedBy, hiddenBy } = inheritedBy(entry, plan);
  const shared = plan.containersAbove(recording.id);
  const isInClosed = plan.containersAbove(track.id).some((id) => {
    const container = entries.get(id);
    return !shared.includes(id) && (container?.state !== 'Active' || container.closers.length > 0);
  });
  if (isInClosed || closedBy.length > 0 || hiddenBy !== undefined) return true;

  const [own, others] = [track, recording].map(({ latest }) =>
    latest.datastreams.find(({ id }) => id === 'RIGHTS'),
  );
  const areShared =
    others?.state === 'Active' &&
    own?.kept?.digest === others.kept?.digest &&
    track.latest.owner === recording.latest.owner;
  const datastreams = track.latest.datastreams.filter((one) => !(areShared && one === own));
  const rights = own?.kept && (await readFile(own.kept.file));
  return closersOf({ ...track, relations: track.latest.relations, datastreams, rights }).length > 0;
}

async function captionsIn(track: SourceVersion<StagedFile>): Promise<SourceDatastream<StagedFile>> {
  const file = track.datastreams.find(({ id }) => id === 'OCTETS');
  if (!file?.kept?.type.mimeType.startsWith('text/')) throw new Error('It has no file of text.');
  return { ...file, label: await labelOf(track), fedora: undefined };
}

/** Such as "Deutsch (Subtitles)". The label of captions tells their language. */
async function labelOf({ datastreams, label }: SourceVersion<StagedFile>): Promise<string> {
  const [stored] = RECORD_IDS.flatMap((id) =>
    datastreams.filter((one) => one.id === id && one.state === 'Active'),
  );
  try {
    const record = stored?.kept ? recordIn(stored.id, await readFile(stored.kept.file), STORED_LIMITS) : {};
    const [language] = languagesOf(record);
    const name = language && new Intl.DisplayNames([language, 'en'], { type: 'language' }).of(language);
    const title = titleOf(record) ?? label;
    return name && title ? `${name} (${title})` : (name ?? title);
  } catch {
    // The track's own import warns of a record that cannot be read.
    return label;
  }
}

function freeId(taken: { id: string }[]): string {
  let position = 1;
  while (taken.some(({ id }) => id === nthId('CAPTIONS', position))) position++;
  return nthId('CAPTIONS', position);
}
