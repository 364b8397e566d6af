import { type MessageId, t, tIfKnown } from '../language/messages';

/** The messages that the server gives a version where its author gave none. They are stored in English. */
const STANDARD: [RegExp, MessageId][] = [
  [/^Deposited( from a bag)?$/, 'version.deposited'],
  [/^Changed the description$|^Replaced JSON-LD$/, 'version.description'],
  [/^Changed the rights$/, 'version.rights'],
  [/^Changed the annotations$/, 'version.annotations'],
  [/^Changed the label$/, 'version.label'],
  [/^Changed the state to Active(, the agreement)?$/, 'my.published'],
  [/^Changed the state to Inactive$/, 'version.draft'],
  [/^Changed the state to Deleted$/, 'deleted.title'],
  [/^Changed the owner to (?<name>\S+)$/, 'version.owner'],
  [/^Changed the (label|state to \w+|owner to \S+), (the|requests) /, 'version.properties'],
  [/^Changed the grants$/, 'version.grants'],
  [/^Changed the deposit rules$/, 'version.rules'],
  [/^Changed the home(, |$)/, 'version.home'],
  [/^Changed requests for access(, |$)/, 'version.requests'],
  [/^Changed the agreement$/, 'version.agreed'],
  [/^Submitted for review$/, 'version.submitted'],
  [/^Withdrew from review$/, 'version.withdrawn'],
  [/^Returned to the depositor$/, 'version.returned'],
  [/^Approved and published$/, 'version.approved'],
  [/^Put on hold$/, 'version.held'],
  [/^Lifted the hold$/, 'version.lifted'],
  [/^Changed from a sheet or a folder: /, 'version.sheet'],
  [/^(Added|Placed|Removed) members$|^Removed \S+ from \S+$/, 'version.membership'],
  [/^(Added|Removed) identifiers$/, 'version.identifiers'],
  [/^(Added|Removed) a \S+ relation$/, 'version.relations'],
  [/^Added [\w, -]+ information$/, 'version.statement-added'],
  [/^Withdrew [\w-]+ information$/, 'version.statement-withdrawn'],
  [/^Added (?<name>[A-Z][\w.-]*)$/, 'version.added'],
  [/^Replaced (?<name>[A-Z][\w.-]*)$/, 'version.replaced'],
  [/^Removed (?<name>[A-Z][\w.-]*)$/, 'version.removed'],
  [/^Restored version (?<version>\d+)$/, 'version.restored'],
  [/^Restored (?<name>\S+) from version (?<version>\d+)$/, 'version.file-restored'],
  [/^Recognised the text with (?<name>\S+ \S+ \([\w+]+\))$/, 'version.recognised'],
  [/^(Made|Changed) at its source$/, 'version.source'],
];

/** A version's message in the reader's language. What a person wrote stays as it is. */
export function versionWords(message: string): string {
  for (const [pattern, id] of STANDARD) {
    const match = pattern.exec(message);
    const name = match?.groups?.name;
    if (match) return t(id, { ...match.groups, name: tIfKnown(`datastream.${name ?? ''}`) ?? name });
  }
  return message;
}
