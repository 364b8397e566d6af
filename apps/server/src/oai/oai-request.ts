import { decodeCursor, encodeCursor, quoted } from '@scrinium/model';
import { z } from 'zod';

export type OaiCode =
  | 'badVerb'
  | 'badArgument'
  | 'badResumptionToken'
  | 'cannotDisseminateFormat'
  | 'idDoesNotExist'
  | 'noRecordsMatch'
  | 'noSetHierarchy';

/** An error of the protocol. It is answered with status 200. */
export class OaiError extends Error {
  constructor(
    readonly code: OaiCode,
    message: string,
  ) {
    super(message);
  }
}

const LIST = { required: ['metadataPrefix'], optional: ['from', 'until', 'set'], resumes: true };
const VERBS = {
  Identify: { required: [], optional: [], resumes: false },
  ListMetadataFormats: { required: [], optional: ['identifier'], resumes: false },
  ListSets: { required: [], optional: [], resumes: true },
  GetRecord: { required: ['identifier', 'metadataPrefix'], optional: [], resumes: false },
  ListIdentifiers: LIST,
  ListRecords: LIST,
};
export type Verb = keyof typeof VERBS;

export interface OaiRequest {
  verb: Verb;
  identifier?: string;
  metadataPrefix?: string;
  from?: string;
  until?: string;
  set?: string;
  resumptionToken?: string;
}

const isDate = (text: string) =>
  z.union([z.iso.date(), z.iso.datetime({ precision: 0 })]).safeParse(text).success &&
  !text.startsWith('0000');
const SYNTAX = new Map<string, (text: string) => boolean>([
  ['metadataPrefix', (text) => /^[\w.!~*'()-]+$/.test(text)],
  ['set', (text) => /^[\w.!~*'()-]+(:[\w.!~*'()-]+)*$/.test(text)],
  ['from', isDate],
  ['until', isDate],
]);

export function parseOaiRequest(parameters: URLSearchParams): OaiRequest {
  const [verb = '', ...moreVerbs] = parameters.getAll('verb');
  if (!Object.hasOwn(VERBS, verb) || moreVerbs.length > 0) {
    throw new OaiError('badVerb', `Give one verb, which is one of: ${Object.keys(VERBS).join(', ')}.`);
  }
  const rules: { required: string[]; optional: string[]; resumes: boolean } = VERBS[verb as Verb];
  const { required, optional } =
    rules.resumes && parameters.has('resumptionToken')
      ? { required: ['resumptionToken'], optional: [] }
      : rules;
  const allowed = ['verb', ...required, ...optional];
  for (const [name, value] of parameters) {
    if (!allowed.includes(name))
      throw badArgument(`This request takes only: ${allowed.join(', ')}; not ${quoted(name)}.`);
    if (parameters.getAll(name).length > 1) throw badArgument(`${name} is given more than once.`);
    if (value === '' || SYNTAX.get(name)?.(value) === false)
      throw badArgument(`${quoted(value)} is not a valid ${name}.`);
  }
  const missing = required.find((name) => !parameters.has(name));
  if (missing) throw badArgument(`${verb} needs ${missing}.`);

  const request: OaiRequest = { ...Object.fromEntries(parameters), verb: verb as Verb };
  const { from, until } = request;
  if (from && until && from.length !== until.length)
    throw badArgument('from and until must both be dates, or both be times.');
  if (from && until && from > until) throw badArgument('from is later than until.');
  return request;
}

const badArgument = (message: string) => new OaiError('badArgument', message);

const resumptionSchema = z.object({
  verb: z.string(),
  metadataPrefix: z.string().optional(),
  from: z.string().optional(),
  until: z.string().optional(),
  set: z.string().optional(),
  after: z.tuple([z.string(), z.string()]).optional(),
  cursor: z.int().min(0),
});

/** Where a list stands. The token holds all of it, so it never expires and any server can take it. */
export type Resumption = z.infer<typeof resumptionSchema>;

export const writeToken = (resumption: Resumption): string => encodeCursor(resumption);

export function resumptionOf({ resumptionToken, ...request }: OaiRequest): Resumption {
  if (resumptionToken === undefined) return { ...request, cursor: 0 };
  try {
    return decodeCursor(resumptionToken, resumptionSchema.extend({ verb: z.literal(request.verb) }));
  } catch {
    throw new OaiError('badResumptionToken', `This is not a token that ${request.verb} gave.`);
  }
}
