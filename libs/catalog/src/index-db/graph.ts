import { MODEL_NAMESPACE, pidFromUri, pidToUri, PREDICATES, type Viewer } from '@scrinium/model';
import type { Database } from '../database.js';
import { type Parameters, sql } from '../sql.js';
import { startOf } from './fields.js';
import { PolicySql } from './policy-sql.js';

/** A triple. Its subject is always an object's URI. */
export interface GraphTriple {
  subject: string;
  predicate: string;
  object: string;
  kind: 'iri' | 'text' | 'time';
  language?: string | undefined;
}

/** What is left out matches anything. */
export type GraphPattern = Partial<Pick<GraphTriple, 'subject' | 'predicate' | 'object'>>;

const DC = 'http://purl.org/dc/elements/1.1/';
const FEDORA = 'info:fedora/fedora-system:def/';
const MODELS = pidToUri(`${MODEL_NAMESPACE}:`);
const BATCH = 500;

/** As Fedora 3's resource index names them: predicate, column, kind, and what goes before the column's value. */
const PROPERTIES = [
  [PREDICATES.hasModel, 'model', 'iri', MODELS],
  [`${FEDORA}model#state`, 'state', 'iri', `${FEDORA}model#`],
  [`${FEDORA}model#ownerId`, 'owner', 'text', ''],
  [`${FEDORA}model#createdDate`, 'created', 'time', ''],
  [`${FEDORA}view#lastModifiedDate`, 'lastModified', 'time', ''],
  [`${DC}identifier`, 'pid', 'text', ''],
] as const;

/** One table's share of the graph. `keys` order its rows, and `where` need only narrow them. */
interface Share {
  select: string;
  keys: string[];
  where: (string | false)[];
  parameters: Parameters;
  triples(row: Record<string, string>): GraphTriple[];
}

/** Properties, Dublin Core, relations and members, as the triples that one caller may see. */
export class Graph {
  private readonly policy: PolicySql;

  constructor(
    private readonly database: Database,
    viewer: Viewer,
  ) {
    this.policy = new PolicySql(viewer);
  }

  /** In batches, so that no query runs long. */
  async *match(pattern: GraphPattern): AsyncGenerator<GraphTriple[]> {
    const pid = pattern.subject === undefined ? undefined : pidFromUri(pattern.subject);
    if (pattern.subject !== undefined && pid === undefined) return;
    const fits = (triple: GraphTriple) =>
      (['subject', 'predicate', 'object'] as const).every(
        (part) => (pattern[part] ?? triple[part]) === triple[part],
      );
    const shares = [
      ...this.properties(pattern),
      ...this.dublinCore(pattern),
      this.relations(pattern),
      ...this.members(pattern),
    ];
    for (const share of shares) {
      for await (const rows of this.rows(share, pid))
        yield rows.flatMap((row) => share.triples(row)).filter(fits);
    }
  }

  /** Each share calls its subject's row `o`. */
  private async *rows({ select, keys, where, parameters }: Share, pid: string | undefined) {
    for (let last: Record<string, string> | undefined; ;) {
      const conditions = [
        ...where,
        pid !== undefined && 'o.pid = :pid',
        'o.listed',
        this.policy.seesLiving('o'),
        last && `(${keys.join(', ')}) > (${keys.map((_, at) => `:key${at}`).join(', ')})`,
      ];
      const query = `SELECT ${keys.map((key, at) => `${key} AS key${at}`).join(', ')}, o.pid, ${select}
          WHERE ${conditions.filter(Boolean).join(' AND ')} ORDER BY ${keys.join(', ')} LIMIT ${BATCH}`;
      const given = { ...last, ...parameters, ...this.policy.parameters, pid };
      // Without a subject, a batch can take a scan of all objects to fill.
      const rows: Record<string, string>[] = await (pid === undefined
        ? this.database.longReads.run<Record<string, string>>(query, given)
        : sql<Record<string, string>>(this.database.read, query, given));
      yield rows;
      if (rows.length < BATCH) return;
      last = rows.at(-1);
    }
  }

  private properties({ predicate, object }: GraphPattern): Share[] {
    const wanted = PROPERTIES.filter(
      ([one, , , prefix]) => (predicate ?? one) === one && (object ?? prefix).startsWith(prefix),
    );
    // Without a value to look for, one pass gives them all.
    const groups = object === undefined ? [wanted] : wanted.map((property) => [property]);
    return groups.flatMap((group) => {
      const [, column, , prefix = ''] = group[0] ?? [];
      if (!column) return [];
      return {
        select: 'o.model, o.state, o.owner, o.created, o."lastModified" FROM object o',
        keys: ['o.pid'],
        where: [object !== undefined && `o."${column}" = :value`],
        parameters: { value: object?.slice(prefix.length) },
        triples: (row) =>
          group.map(([name, from, kind, before]) => triple(row, name, before + (row[from] ?? ''), kind)),
      };
    });
  }

  private dublinCore({ predicate, object }: GraphPattern): Share[] {
    if (predicate?.startsWith(DC) === false) return [];
    const share: Share = {
      select: 'd.name, d.language, d.value FROM field d JOIN object o ON o.pid = d.pid',
      keys: ['d.pid', 'd.position'],
      where: [
        predicate === undefined ? "SUBSTR(d.name, 1, 3) = 'dc_'" : 'd.name = :name',
        object !== undefined && 'd.start = :start',
      ],
      parameters: { name: predicate?.replace(DC, 'dc_'), start: startOf(object ?? '') },
      triples: (row) => [
        { ...triple(row, (row.name ?? '').replace('dc_', DC), row.value, 'text'), language: row.language },
      ],
    };
    return [share];
  }

  private relations({ predicate, object }: GraphPattern): Share {
    const target = pidFromUri(object ?? '');
    return {
      select: `r.predicate, r.object, CASE WHEN r.literal THEN 'text' ELSE 'iri' END AS kind
        FROM relation r JOIN object o ON o.pid = r.subject LEFT JOIN object other ON other.pid = r.target`,
      keys: ['r.subject', 'r.position'],
      where: [
        predicate !== undefined && 'r.predicate = :wanted',
        object !== undefined && (target ? 'r.target = :target' : 'r.object = :value'),
        `(other.pid IS NULL OR ${this.policy.may('inspect', 'o')} OR ${this.policy.may('see', 'other')})`,
      ],
      parameters: { wanted: predicate, target, value: object },
      triples: (row) => [triple(row, row.predicate ?? '', row.object, row.kind === 'text' ? 'text' : 'iri')],
    };
  }

  private members({ predicate, object }: GraphPattern): Share[] {
    const target = pidFromUri(object ?? '');
    if (object !== undefined && target === undefined) return [];
    const enclosed = `EXISTS (SELECT 1 FROM relation WHERE subject = m.member AND predicate = :memberOf AND target = m.holder)`;
    const ways = [
      [PREDICATES.hasMember, 'holder', 'member', enclosed],
      [PREDICATES.hasCollectionMember, 'holder', 'member', `NOT ${enclosed}`],
      [PREDICATES.isPartOfCollection, 'member', 'holder', `NOT ${enclosed}`],
    ] as const;
    return ways
      .filter(([name]) => (predicate ?? name) === name)
      .map(([name, from, to, condition]) => ({
        select: `other.pid AS target FROM member m JOIN object o ON o.pid = m.${from} JOIN object other ON other.pid = m.${to}`,
        keys: ['m.holder', 'm.member'],
        where: [condition, target !== undefined && `m.${to} = :wanted`, this.policy.seesLiving('other')],
        parameters: { wanted: target },
        triples: (row) => [triple(row, name, pidToUri(row.target ?? ''), 'iri')],
      }));
  }
}

function triple(
  row: Record<string, string>,
  predicate: string,
  object = '',
  kind: GraphTriple['kind'],
): GraphTriple {
  return { subject: pidToUri(row.pid ?? ''), predicate, object, kind };
}
