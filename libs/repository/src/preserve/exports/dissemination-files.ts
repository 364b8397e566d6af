import { fileNameIn, type FileToBag, textFile } from '@scrinium/exchange';
import { DamagedCopy, hexOf } from '@scrinium/model';
import type { Descriptions } from '../../core/objects/descriptions.js';
import type { ObjectView } from '../../core/access/object-view.js';
import type { DatastreamReads } from '../../derive/datastream-reads.js';
import { STRUCTURE_IDS } from '../../core/writes/known-datastreams.js';
import type { Oais } from '../oais.js';
import { folderOf, type PackageContents } from './contents.js';

export const jsonFile = (path: string, value: unknown): FileToBag =>
  textFile(path, `${JSON.stringify(value, null, 2)}\n`);

/** Stops a package at bytes that are not what was deposited. */
export function matching(digest: string, pid: string, name: string): FileToBag['check'] {
  return (found) => {
    if (found !== hexOf(digest)) throw new DamagedCopy(pid, `${name} does not match its digest`);
  };
}

/** One object as it is today, for a reader. */
export class DisseminationFiles {
  constructor(
    private readonly contents: PackageContents,
    private readonly reads: DatastreamReads,
    private readonly descriptions: Descriptions,
    private readonly oais: Oais,
  ) {}

  async *of(view: ObjectView, withhold: (reason: string) => void): AsyncGenerator<FileToBag> {
    const { pid, label, model, state, owner, created, lastModified } = view.object.record;
    const folder = folderOf(pid);
    if (!view.may('read'))
      withhold(`Its content is restricted${view.openFrom ? ` until ${view.openFrom}` : ''}.`);

    const datastreams = [];
    for (const { id, label, mimeType, filename, digest = '' } of view.datastreams) {
      // What an import brought is history: object.json and oais.json have today's relations and members.
      if (STRUCTURE_IDS.includes(id)) continue;
      const delivery = await this.reads.from(view, id);
      if ('url' in delivery && id !== 'LINK') withhold(`${id} is kept elsewhere, at ${delivery.url}`);
      if (!('open' in delivery)) {
        datastreams.push({ id, label, mimeType, url: 'url' in delivery ? delivery.url : undefined });
        continue;
      }
      const path = `datastreams/${fileNameIn(id)}/${fileNameIn(filename ?? id)}`;
      const { size } = delivery;
      datastreams.push({ id, label, mimeType, filename, size, path });
      const body = await delivery.open();
      if (Buffer.isBuffer(body)) yield textFile(`${folder}/${path}`, body);
      else {
        try {
          yield { path: `${folder}/${path}`, size, chunks: body, check: matching(digest, pid, id) };
        } finally {
          body.destroy();
        }
      }
    }
    const members = [];
    for await (const member of this.contents.membersOf(view)) members.push(member);
    const { version } = view.object;
    yield jsonFile(`${folder}/object.json`, {
      pid,
      label,
      model,
      state,
      owner,
      version,
      created,
      lastModified,
      datastreams,
      members,
    });
    yield textFile(`${folder}/dc.xml`, await this.descriptions.xml(view, 'dc'));
    yield jsonFile(`${folder}/oais.json`, await this.oais.all(view));
  }
}
