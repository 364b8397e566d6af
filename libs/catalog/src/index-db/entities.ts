import type { Account, Group, ReviewState, State, StoredObject, TaskKind } from '@scrinium/model';
import { Column, Entity, Index, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';
import { PRESERVATION_ENTITIES } from './preservation-entities.js';

/** `stored` answers reads of one object; the other columns are for finding and sorting. */
@Entity('object')
@Index('object_created', ['created', 'pid'])
@Index('object_modified', ['lastModified', 'pid'])
@Index('object_title', ['title', 'pid'])
@Index('object_date', ['date', 'pid'])
@Index('object_datestamp', ['datestamp'])
@Index('object_owner', ['owner', 'created', 'pid'])
@Index('object_request', ['requestKey'])
@Index('object_guarded', ['guarded', 'enclosed'])
@Index('object_model', ['model'])
@Index('object_review', ['review'], { where: `review <> ''` })
export class ObjectRow {
  @PrimaryColumn('text') pid!: string;
  @Column('text') model!: string;
  @Column('text') owner!: string;
  @Column('text') state!: State;
  /** The label as `titleKey` files it. */
  @Column('text') title!: string;
  /** The sort key of the work's date, or empty. */
  @Column('text') date!: string;
  @Column('text') created!: string;
  @Column('text') lastModified!: string;
  /** False for system objects and purged ones, which no list shows. */
  @Column('boolean') listed!: boolean;
  @Column('boolean') enclosed!: boolean;
  @Column('boolean') hidesMembers!: boolean;
  /** Who sees it, its Containers apart, as `audiences.ts` writes that. */
  @Column('text', { default: '' }) seenBy!: string;
  /** Empty for none, as `review` is. */
  @Column('text', { default: '' }) home!: string;
  @Column('text', { default: '' }) review!: ReviewState | '';
  @Column('boolean', { default: '0' }) held!: boolean;
  @Column('boolean', { default: '0' }) private!: boolean;
  @Column('boolean', { default: '0' }) passesRoles!: boolean;
  /** Whether the rules of other objects apply to it, so that who reads it must be worked out for each caller. */
  @Column('boolean') guarded!: boolean;
  /** When its own rules let everybody in. */
  @Column('text', { nullable: true }) opens!: string | null;
  @Column('text', { nullable: true }) harvest!: 'record' | 'deleted' | null;
  /** Its last change, or its last joining or leaving a list. */
  @Column('text') datestamp!: string;
  @Column('text', { nullable: true }) textSource!: string | null;
  /** Whether the text of `textSource` is all indexed. */
  @Column('boolean') hasText!: boolean;
  @Column('text', { nullable: true }) requestKey!: string | null;
  @Column('simple-json') stored!: StoredObject;
}

@Entity('relation')
@Index('relation_target', ['target', 'subject', 'position'])
export class RelationRow {
  @PrimaryColumn('text') subject!: string;
  @PrimaryColumn('integer') position!: number;
  @Column('text') predicate!: string;
  @Column('text') object!: string;
  @Column('boolean') literal!: boolean;
  /** The PID that `object` names, if it names one. */
  @Column('text', { nullable: true }) target!: string | null;
  @Column('boolean') guards!: boolean;
}

/** The model's `grantsOf` for each object. */
@Entity('access_grant')
@Index('access_grant_named', ['principal'], { where: `position > 0 AND principal <> '*'` })
export class GrantRow {
  @PrimaryColumn('text') pid!: string;
  @PrimaryColumn('integer') position!: number;
  @Column('text') principal!: string;
  /** A bit for each. */
  @Column('integer') abilities!: number;
  @Column('text') since!: string;
  @Column('text') until!: string;
  @Column('boolean') needsGuards!: boolean;
}

/** The Collections that are, or were, some object's home. They are few, so a query can go through them all. */
@Entity('home')
@Index('home_parent', ['parent'])
export class HomeRow {
  @PrimaryColumn('text') pid!: string;
  /** Its own home, or empty. */
  @Column('text') parent!: string;
  /** False while it is missing, and once it is purged. */
  @Column('boolean') isUsable!: boolean;
}

/** Whom a key of `seenBy` stands for. */
@Entity('audience')
export class AudienceRow {
  @PrimaryColumn('text') principal!: string;
  @PrimaryColumn('text') key!: string;
  @PrimaryColumn('text') until!: string;
  /** For a key that names an owner: the shared key that counts its objects too. Else empty. */
  @Column('text') shared!: string;
}

@Entity('facet')
@Index('facet_value', ['name', 'value', 'pid'])
export class FacetRow {
  @PrimaryColumn('text') pid!: string;
  @PrimaryColumn('text') name!: string;
  @PrimaryColumn('text') value!: string;
  /** The spellings by which a search within the facet finds the value. */
  @Column('text', { default: '' }) words!: string;
}

/** How many objects have each facet, by who sees them. */
@Entity('tally')
@Index('tally_seen', ['seenBy', 'name', 'value', 'count'])
export class TallyRow {
  @PrimaryColumn('text') name!: string;
  @PrimaryColumn('text') value!: string;
  @PrimaryColumn('text') seenBy!: string;
  @Column('integer') count!: number;
}

@Entity('field')
@Index('field_value', ['start', 'pid', 'position'])
export class FieldRow {
  @PrimaryColumn('text') pid!: string;
  @PrimaryColumn('integer') position!: number;
  @Column('text') name!: string;
  /** The first characters of `value`, which can be too long for an index. */
  @Column('text') start!: string;
  @Column('text') language!: string;
  @Column('text') value!: string;
  /** Its tokens, each between spaces. */
  @Column('text') words!: string;
}

/** What a declared field holds, for `field:word`. */
@Entity('field_text')
export class FieldTextRow {
  @PrimaryColumn('text') pid!: string;
  @PrimaryColumn('text') name!: string;
  /** Its tokens and their variants, each between spaces. */
  @Column('text') words!: string;
}

/** Searchable text as it was written, for snippets. */
@Entity('passage')
@Index('passage_object', ['pid', 'position', 'part'])
export class PassageRow {
  @PrimaryGeneratedColumn() id!: number;
  @Column('text') pid!: string;
  @Column('integer') position!: number;
  @Column('text') title!: string;
  @Column('text') body!: string;
  /** The `Hints` that its variants were made with, as JSON. */
  @Column('text', { default: '' }) hints!: string;
  /** Passages of one page or section have the same number. These ascend in reading order. */
  @Column('integer', { default: 0 }) part!: number;
  /** Its `Place`, as JSON. Empty for a description. */
  @Column('text', { default: '' }) location!: string;
}

/** For each object with a picture or a PDF. */
@Entity('page_count')
export class PageCountRow {
  @PrimaryColumn('text') pid!: string;
  /** Names the files that were counted. Empty for those that can have only one page. */
  @Column('text') source!: string;
  @Column('integer') count!: number;
}

@Entity('member')
@Index('member_order', ['holder', 'rank'])
@Index('member_seen', ['holder', 'seenBy'])
@Index('member_holders', ['member', 'holder'])
export class MemberRow {
  @PrimaryColumn('text') holder!: string;
  @PrimaryColumn('text') member!: string;
  @Column('text') rank!: string;
  @Column('text') seenBy!: string;
}

@Entity('member_count')
export class MemberCountRow {
  @PrimaryColumn('text') holder!: string;
  @PrimaryColumn('text') seenBy!: string;
  @Column('integer') count!: number;
}

/** How many changes to a list the index shows. */
@Entity('member_log')
export class MemberLogRow {
  @PrimaryColumn('text') holder!: string;
  @Column('integer') length!: number;
}

/** Counted as objects change. */
@Entity('owner_usage')
export class UsageRow {
  @PrimaryColumn('text') owner!: string;
  @Column('bigint') objects!: number;
  @Column('bigint') bytes!: number;
  @Column('bigint', { default: 0 }) overhead!: number;
}

/** The archive's own bytes in an OCFL object, by the account for whose quota they count. */
@Entity('overhead')
@Index('overhead_object', ['pid'])
export class OverheadRow {
  @PrimaryColumn('text') id!: string;
  @PrimaryColumn('text') owner!: string;
  /** Of the object, or of the holder of a member log. */
  @Column('text', { nullable: true }) pid!: string | null;
  @Column('bigint') bytes!: number;
}

@Entity('account')
@Index('account_identity', ['identity'])
export class AccountRow {
  @PrimaryColumn('text') username!: string;
  @Column('simple-json') stored!: Account;
  @Column('text', { nullable: true }) identity!: string | null;
}

/** A name that rights can use, once for each account or group that is its `source`. */
@Entity('principal')
@Index('principal_kind', ['kind'])
export class PrincipalRow {
  @PrimaryColumn('text') source!: string;
  @PrimaryColumn('text') kind!: string;
  @PrimaryColumn('text') name!: string;
  @Column('text') label!: string;
  /** The name and the label, in lower case. */
  @Column('text') search!: string;
  /** Of a user's own group. */
  @Column('text', { nullable: true }) owner!: string | null;
}

@Entity('user_group')
export class GroupRow {
  @PrimaryColumn('text') name!: string;
  @Column('boolean') deleted!: boolean;
  @Column('simple-json') stored!: Group;
  @Column('text', { nullable: true }) owner!: string | null;
}

@Entity('group_member')
@Index('group_member_user', ['username'])
export class GroupMemberRow {
  @PrimaryColumn('text') groupName!: string;
  @PrimaryColumn('text') username!: string;
}

/** Background work that is still to be done. */
@Entity('task')
@Index('task_order', ['kind', 'runAfter', 'queued'])
export class TaskRow {
  @PrimaryColumn('text') kind!: TaskKind;
  /** What it is about, such as a PID. */
  @PrimaryColumn('text') key!: string;
  /** New with each change of the row, so that a task which is queued again while it runs is not lost. */
  @Column('text') revision!: string;
  @Column('text') queued!: string;
  /** Empty for at once. */
  @Column('text') runAfter!: string;
  /** How many have failed. */
  @Column('integer') attempts!: number;
  @Column('text', { nullable: true }) error!: string | null;
}

/** An object whose removed words may still stand in the text index's file. */
@Entity('unerased_text')
export class UnerasedTextRow {
  @PrimaryColumn('text') pid!: string;
}

/** An object that has, or has had, a DOI or a Handle from Scrinium. */
@Entity('registration')
export class RegistrationRow {
  @PrimaryColumn('text') pid!: string;
  @PrimaryColumn('text') type!: string;
}

/** Facts about the index itself. */
@Entity('index_fact')
export class FactRow {
  @PrimaryColumn('text') name!: string;
  @Column('text') value!: string;
}

export const INDEX_ENTITIES = [
  ObjectRow,
  RelationRow,
  GrantRow,
  HomeRow,
  AudienceRow,
  FacetRow,
  TallyRow,
  FieldRow,
  FieldTextRow,
  PassageRow,
  PageCountRow,
  MemberRow,
  MemberCountRow,
  MemberLogRow,
  UsageRow,
  OverheadRow,
  AccountRow,
  GroupRow,
  PrincipalRow,
  GroupMemberRow,
  TaskRow,
  RegistrationRow,
  UnerasedTextRow,
  FactRow,
  ...PRESERVATION_ENTITIES,
];
