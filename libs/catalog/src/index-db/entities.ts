import type { Account, Group, State, StoredObject } from '@scrinium/model';
import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

/** `stored` answers reads of one object; the other columns are for finding and sorting. */
@Entity('object')
@Index('object_created', ['created', 'pid'])
@Index('object_modified', ['lastModified', 'pid'])
@Index('object_title', ['title', 'pid'])
@Index('object_owner', ['owner', 'created', 'pid'])
@Index('object_request', ['requestKey'])
export class ObjectRow {
  @PrimaryColumn('text') pid!: string;
  @Column('text') model!: string;
  @Column('text') owner!: string;
  @Column('text') state!: State;
  /** The label without case and accents. */
  @Column('text') title!: string;
  @Column('text') created!: string;
  @Column('text') lastModified!: string;
  /** False for system objects and purged ones, which no list shows. */
  @Column('boolean') listed!: boolean;
  @Column('boolean') enclosed!: boolean;
  @Column('boolean') hidesMembers!: boolean;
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
}

@Entity('account')
export class AccountRow {
  @PrimaryColumn('text') username!: string;
  @Column('simple-json') stored!: Account;
}

@Entity('user_group')
export class GroupRow {
  @PrimaryColumn('text') name!: string;
  @Column('boolean') deleted!: boolean;
  @Column('simple-json') stored!: Group;
}

@Entity('group_member')
@Index('group_member_user', ['username'])
export class GroupMemberRow {
  @PrimaryColumn('text') groupName!: string;
  @PrimaryColumn('text') username!: string;
}

@Entity('preparation')
@Index('preparation_order', ['queued', 'pid'])
export class PreparationRow {
  @PrimaryColumn('text') pid!: string;
  /** The time of the version that asked for it. */
  @Column('text') queued!: string;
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
  AccountRow,
  GroupRow,
  GroupMemberRow,
  PreparationRow,
  FactRow,
];
