import { decodeText } from '@scrinium/metadata';
import { quoted } from '@scrinium/model';
import { bytesOf, type FilePart, type Form } from '../http/multipart.js';
import { invalidRequest } from '../http/route.js';

/** A form's fields. Each can come as text or as a file part, as in `curl -F metadata=@record.json`. */
export class FormFields {
  constructor(
    private readonly form: Form,
    private readonly known: string[],
  ) {
    for (const name of form.fields.keys()) {
      if (known.includes(name)) continue;
      const hint =
        name === 'file' ? ' "file" must be a file part, with a filename; in curl, write -F file=@name.' : '';
      throw invalidRequest(`The text field ${quoted(name)} is none of: ${known.join(', ')}.${hint}`);
    }
  }

  async texts(name: string): Promise<string[]> {
    return Promise.all(this.parts(name).map(async (part) => textOf(name, await bytesOf(part))));
  }

  async bytes(name: string): Promise<Buffer | undefined> {
    const [given, ...more] = this.parts(name);
    if (more.length > 0) throw invalidRequest(`The field ${quoted(name)} is given more than once.`);
    return given === undefined ? undefined : bytesOf(given);
  }

  async text(name: string): Promise<string | undefined> {
    const bytes = await this.bytes(name);
    return bytes && textOf(name, bytes);
  }

  /** For a route that takes each field in its query or in its form. */
  async beside(query: Record<string, unknown>): Promise<Record<string, unknown>> {
    const values = { ...query };
    for (const name of this.known) {
      const text = await this.text(name);
      if (text !== undefined && (values[name] ?? text) !== text)
        throw invalidRequest(`"${name}" has one value in the query and another in the form.`);
      values[name] ??= text;
    }
    return values;
  }

  /** Browsers send the fields that were left empty too; they count as not given. */
  private parts(name: string): (string | FilePart)[] {
    const texts = this.form.fields.get(name)?.filter((value) => value.trim() !== '') ?? [];
    return [...texts, ...this.form.files.filter((part) => part.name === name)];
  }
}

function textOf(name: string, bytes: Buffer): string {
  return decodeText(bytes, `The field ${quoted(name)}`, 'invalid-request').trim();
}
