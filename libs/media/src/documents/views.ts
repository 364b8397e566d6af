import { writeFile } from 'node:fs/promises';
import { cuesInFile, describeCaptions, webVttOf } from '../captions/captions-file.js';
import { undecodable } from '../undecodable.js';
import { writeList } from './list-file.js';

const VIEWS = {
  async table(file: string, target: string) {
    const { rows, ...facts } = await (await import('./table.js')).readTable(file);
    await writeList(target, facts, rows);
  },
  async entries(file: string, target: string) {
    await writeList(target, {}, await (await import('./zip-entries.js')).entriesOf(file));
  },
  async 'captions.json'(file: string, target: string) {
    await writeFile(target, JSON.stringify(await describeCaptions(file)));
  },
  async 'captions.vtt'(file: string, target: string) {
    const found = await cuesInFile(file);
    if (!found) throw undecodable('it is neither WebVTT nor SRT');
    await writeFile(target, webVttOf(found.cues));
  },
};

export type ViewName = keyof typeof VIEWS;

/** The decoder's job for what is shown of a file beside its text and its pictures. */
export function writeView(name: ViewName, file: string, target: string): Promise<void> {
  return VIEWS[name](file, target);
}
