import { fileNameIn } from '@scrinium/exchange';
import { type Datastream, isContentFile, lastStepOf, parentOf } from '@scrinium/model';
import type { ObjectView } from '../core/access/object-view.js';

export interface PlacedFile {
  view: ObjectView;
  datastream: Datastream;
  path: string;
}

/** What was deposited as a file, each at its delivered path or else beside the object's own. */
export function filesOf(view: ObjectView, folder = ''): PlacedFile[] {
  const { path: own, label } = view.object.record;
  return view.datastreams.flatMap((datastream) => {
    const { id, state, filename } = datastream;
    if (!isContentFile(datastream) || state !== 'Active' || (filename === undefined && id !== 'OCTETS'))
      return [];
    const beside =
      parentOf(own ?? '') + (filename ?? fileNameIn(own === undefined ? label : lastStepOf(own)));
    return { view, datastream, path: folder + (datastream.path ?? beside) };
  });
}
