import { readFile } from 'node:fs/promises';
import { quoted, ScriniumError } from '@scrinium/model';
import { decodeText } from '@scrinium/repository';
import type { Form } from '../http/multipart.js';

/** A form's fields. Each can come as text or as a file part, as in `curl -F metadata=@record.json`. */
export class FormFields {
  constructor(
    private readonly form: Form,
    known: string[],
  ) {
    for (const name of form.fields.keys()) {
      if (known.includes(name)) continue;
      const hint =
        name === 'file' ? ' "file" must be a file part, with a filename; in curl, write -F file=@name.' : '';
      throw new ScriniumError(
        'invalid-request',
        `The text field ${quoted(name)} is none of: ${known.join(', ')}.${hint}`,
      );
    }
  }

  /** Browsers send the fields that were left empty too; they count as not given. */
  texts(name: string): string[] {
    return this.form.fields.get(name)?.filter((value) => value.trim() !== '') ?? [];
  }

  async bytes(name: string): Promise<Buffer | undefined> {
    const files = this.form.files.filter((part) => part.name === name);
    const [given, ...more] = [...this.texts(name), ...files];
    if (more.length > 0)
      throw new ScriniumError('invalid-request', `The field ${quoted(name)} is given more than once.`);
    return typeof given === 'string' ? Buffer.from(given) : given && readFile(given.staged.file);
  }

  async text(name: string): Promise<string | undefined> {
    const bytes = await this.bytes(name);
    return bytes && decodeText(bytes, `The field ${quoted(name)}`, 'invalid-request').trim();
  }
}
