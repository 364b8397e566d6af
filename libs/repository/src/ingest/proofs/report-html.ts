import { escapeHtml, writableText } from '@scrinium/model';
import {
  type Counts,
  DIFFERENCE_KINDS,
  type Difference,
  type DifferenceKind,
  isExcused,
} from './difference.js';
import type { Proof, ProofFacts } from './proof.js';
import { REPORT_STYLE } from './report-style.js';

/** Of the declared differences with one reason, so many are shown. The others unfold. */
const SHOWN_PER_REASON = 10;

const SECTIONS: Record<DifferenceKind, { title: string; meaning: string }> = {
  'more-open': {
    title: 'More open than before',
    meaning: 'A visitor can see or read here what the source kept closed, or may have kept closed.',
  },
  undeclared: {
    title: 'Differences that the import did not declare',
    meaning:
      'These are faults of the import, damage, or changes that were made since, here or at the source.',
  },
  'description-public': {
    title: 'Description public, content closed',
    meaning:
      'The source has a rule for these objects that could not be translated, so the import restricted them. Their files are closed, ' +
      'but anyone can see their titles and descriptions, which the source may have hidden. Make those private that must not be known.',
  },
  declared: {
    title: 'Differences that the import declared',
    meaning: 'The import made these knowingly, for the reasons in the headings.',
  },
};

const COMPARED: Record<keyof Counts, string> = {
  versions: 'Versions of files',
  bytes: 'Stored bytes, read again and hashed',
  values: 'Values of descriptions',
  members: 'Members, with their order',
  identifiers: 'Identifiers',
  addresses: 'Old addresses',
  permissions: 'Objects and files, for whether a visitor can open them',
};

const LIMITS =
  "Rules that the source kept outside its files, such as a repository's own policies, are not compared, nor is what " +
  'signed-in users may do. Values and files that were added here are no differences.';

const text = (value: string): string => escapeHtml(writableText(value));
const number = (value: number): string => value.toLocaleString('en');
const counted = (count: number, noun: string): string => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
const time = (iso: string): string => text(`${iso.slice(0, 19).replace('T', ' ')} UTC`);

/** One page that needs nothing else. It comes in pieces, so that its length costs no memory. */
export function* reportHtml(proof: Proof, facts: ProofFacts): Generator<string> {
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Proof of migration: ${text(facts.source.name)}</title>
<style>${REPORT_STYLE}</style>
</head>
<body>
<main>
<h1>Proof of migration</h1>
<p class="quiet">This report can name objects and people that are not public. Pass it on with care.</p>
${verdict(proof)}
${subjectOf(facts)}
${totalsOf(proof)}
`;
  for (const kind of DIFFERENCE_KINDS) yield* section(proof, kind);
  yield `<section id="signature">
<h2>Sign-off</h2>
<p>I have read this report of ${time(facts.ended)} on ${counted(proof.totals.objects.total, 'object')}, ${
    proof.hasPassed ? 'which passed' : 'which <strong>did not pass</strong>'
  }, and accept the migration with the differences that it lists.</p>
<div class="lines"><p>Name and position</p><p>Place and date</p><p>Signature</p></div>
</section>
</main>
</body>
</html>
`;
}

function verdict({ hasPassed, totals: { objects, differences } }: Proof): string {
  const failed = objects['more-open'] + objects.undeclared;
  const exposed = differences['description-public'];
  const sentences = [
    hasPassed
      ? `Of ${counted(objects.total, 'object')}, none differs from the source in a way that the import did not declare.`
      : `${number(failed)} of ${counted(objects.total, 'object')} ${failed === 1 ? 'differs' : 'differ'} from the source in a way that the import did not declare.`,
    objects['more-open'] > 0 &&
      `<a href="#more-open">More open than before: ${counted(objects['more-open'], 'object')}</a>.`,
    exposed > 0 &&
      `<a href="#description-public">The description is public, and may not have been before: ${counted(exposed, 'object')}</a>.`,
  ];
  return `<p class="verdict ${hasPassed ? 'passed' : 'failed'}"><strong>${hasPassed ? 'Passed' : 'Not passed'}</strong>${sentences.filter(Boolean).join(' ')}</p>`;
}

function subjectOf({ source, repository, started, ended, resumed, notes }: ProofFacts): string {
  const name = source.name === source.path ? '' : `<small>Imported as ${text(source.name)}</small>`;
  const earlier =
    resumed.since === undefined
      ? ''
      : `<small>The bytes and descriptions of ${counted(resumed.objects, 'object')} were compared from ${time(resumed.since)}, in a run that was stopped.</small>`;
  return `<dl>
<dt>Source</dt><dd>${text(source.kind)} at ${text(source.path)}${name}</dd>
<dt>Compared with</dt><dd>${text(repository.name)} at ${text(repository.place)}<small>Scrinium ${text(repository.version)}</small></dd>
<dt>Time</dt><dd>From ${time(started)} to ${time(ended)}${earlier}</dd>
${notes.map((note) => `<dt>Note</dt><dd>${text(note)}</dd>\n`).join('')}</dl>`;
}

function totalsOf({ totals: { objects, differences, compared } }: Proof): string {
  const row = (name: string, ...values: number[]) =>
    `<tr><th scope="row">${name}</th>${values.map((value) => `<td>${number(value)}</td>`).join('')}</tr>\n`;
  const all = Object.values(differences).reduce((sum, count) => sum + count);
  return `<section id="totals">
<h2>Totals</h2>
<table class="totals">
<thead><tr><th scope="col">Outcome</th><th scope="col">Objects</th><th scope="col">Differences</th></tr></thead>
<tbody>
${DIFFERENCE_KINDS.map((kind) => row(`<a href="#${kind}">${SECTIONS[kind].title}</a>`, objects[kind], differences[kind])).join('')}${row('The same as at the source', objects.same, 0)}</tbody>
<tfoot>${row('All', objects.total, all)}</tfoot>
</table>
<small>An object is counted once, in the first row that applies to it.</small>
<table class="totals">
<thead><tr><th scope="col">What was compared</th><th scope="col">Number</th></tr></thead>
<tbody>
${Object.entries(COMPARED)
  .map(([name, title]) => row(title, compared[name as keyof Counts]))
  .join('')}</tbody>
</table>
<small>${text(LIMITS)}</small>
</section>`;
}

const TABLE =
  '<table class="differences"><thead><tr><th scope="col">Object</th><th scope="col">Respect</th><th scope="col">Difference</th></tr></thead><tbody>\n';
const TABLE_END = '</tbody></table>\n';

function* section(proof: Proof, kind: DifferenceKind): Generator<string> {
  const count = proof.totals.differences[kind];
  const { title, meaning } = SECTIONS[kind];
  yield `<section id="${kind}">\n<h2${count > 0 ? ' class="found"' : ''}>${title}</h2>\n<p>${count > 0 ? meaning : 'None.'}</p>\n`;
  if (isExcused(kind)) yield* byReason(proof, kind);
  else if (count > 0) {
    yield TABLE;
    for (const difference of proof.differences(kind)) yield rowOf(difference);
    yield TABLE_END;
  }
  yield '</section>\n';
}

function* byReason(proof: Proof, kind: DifferenceKind): Generator<string> {
  let shown = 0;
  for (const difference of proof.differences(kind)) {
    const { reason = '' } = difference;
    const count = proof.countOf(kind, reason);
    if (shown === 0) yield `<h3>${text(reason)} <span class="quiet">(${number(count)})</span></h3>\n${TABLE}`;
    if (shown === SHOWN_PER_REASON)
      yield `${TABLE_END}<details><summary>${number(count - shown)} more for this reason</summary>\n${TABLE}`;
    yield rowOf(difference);
    if (++shown < count) continue;
    yield count > SHOWN_PER_REASON ? `${TABLE_END}</details>\n` : TABLE_END;
    shown = 0;
  }
}

function rowOf({ object, pid, label, respect, message, edited }: Difference): string {
  const small = (remark: string | false | undefined) => (remark ? `<small>${remark}</small>` : '');
  const name = `<b>${text(object)}</b>${small(pid !== undefined && pid !== object && `Here: ${text(pid)}`)}${small(label && text(label))}`;
  const remarks = small(
    edited && `Last edited here by ${text(edited.by)}, ${time(edited.time)}: ${text(edited.message)}`,
  );
  return `<tr><td>${name}</td><td>${respect.charAt(0).toUpperCase()}${respect.slice(1)}</td><td>${text(message)}${remarks}</td></tr>\n`;
}
