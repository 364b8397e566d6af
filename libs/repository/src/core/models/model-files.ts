import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeText } from '@scrinium/metadata';
import {
  describeIssues,
  messageOf,
  type ModelDefinition,
  modelDefinitionSchema,
  ScriniumError,
} from '@scrinium/model';
import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument } from 'yaml';

export interface ModelFile {
  path: string;
  bytes: Buffer;
  definition: ModelDefinition;
  /** An error that names the file, and the line of the key at `where`. */
  fault(where: PropertyKey[], reason: string): ScriniumError;
}

export async function readModelFiles(folder: string): Promise<ModelFile[]> {
  const names = await readdir(folder).catch((error: unknown) => {
    throw new ScriniumError(
      'invalid-setup',
      `The folder of content models cannot be read: ${messageOf(error)}`,
    );
  });
  // Hidden files are left by editors and by macOS.
  const paths = names.filter((name) => /^[^.].*\.ya?ml$/i.test(name)).map((name) => join(folder, name));
  return Promise.all(paths.sort().map(async (path) => parseModelFile(path, await readFile(path))));
}

function parseModelFile(path: string, bytes: Buffer): ModelFile {
  const lines = new LineCounter();
  const text = decodeText(bytes, path, 'invalid-setup').replace(/\r\n?/g, '\n');
  const document = parseDocument(text, {
    lineCounter: lines,
    prettyErrors: false,
  });
  const faultAt = (offset: number, reason: string): ScriniumError =>
    new ScriniumError('invalid-setup', `${path}, line ${lines.linePos(offset).line}: ${reason}`);
  const fault: ModelFile['fault'] = (where, reason) => faultAt(offsetOf(document, where), reason);

  const [error] = document.errors;
  if (error) throw faultAt(error.pos[0], error.message);
  let value: unknown;
  try {
    value = document.toJS();
  } catch (cause) {
    throw faultAt(text.search(/[:-] +\*/) + 1, messageOf(cause));
  }
  const result = modelDefinitionSchema.safeParse(value);
  if (result.success) return { path, bytes, definition: result.data, fault };
  const [issue] = result.error.issues;
  const unknownKey = issue?.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [];
  throw fault([...(issue?.path ?? []), ...unknownKey], describeIssues(result.error.issues.slice(0, 1)));
}

/** Where a key stands, or else the nearest thing above it. */
function offsetOf(document: Document, where: PropertyKey[]): number {
  if (where.length === 0) return 0;
  const above = where.slice(0, -1);
  const parent = document.getIn(above, true);
  const node = isMap(parent)
    ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === where.at(-1))?.key
    : document.getIn(where, true);
  return isNode(node) && node.range ? node.range[0] : offsetOf(document, above);
}
