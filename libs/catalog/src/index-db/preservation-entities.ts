import type { ArchiveEvent, EventType, LogEntry } from '@scrinium/model';
import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { BatchVersionRow } from './batch-versions.js';
import { FormerIdRow } from './former-ids.js';

/** Every OCFL object, whatever it holds. */
@Entity('archived')
@Index('archived_due', ['since', 'id'])
@Index('archived_failed', ['failed', 'id'])
@Index('archived_origin', ['origin'])
export class ArchivedRow {
  @PrimaryColumn('text') id!: string;
  /** The time of its first version, which a purge changes. */
  @Column('text') began!: string;
  /** 0 if it could not be read. */
  @Column('integer') version!: number;
  /** Its last check, or else its arrival. */
  @Column('text') since!: string;
  @Column('boolean') failed!: boolean;
  @Column('text', { nullable: true }) origin!: string | null;
  @Column('simple-json', { nullable: true }) lastCheck!: LogEntry | null;
}

@Entity('event')
@Index('event_object', ['pid', 'seq'])
export class EventRow {
  @PrimaryColumn('bigint') seq!: number;
  @Column('text', { nullable: true }) pid!: string | null;
  @Column('text') type!: EventType;
  @Column('boolean') isPublic!: boolean;
  @Column('simple-json') stored!: ArchiveEvent;
}

/** The datastreams that count as holdings. */
@Entity('holding')
export class HoldingRow {
  @PrimaryColumn('text') pid!: string;
  @PrimaryColumn('text') id!: string;
  @Column('text') mimeType!: string;
  /** Empty where there is none. */
  @Column('text') pronom!: string;
  @Column('bigint') size!: number;
  @Column('boolean') isPrivate!: boolean;
}

@Entity('interpretation')
export class InterpretationRow {
  @PrimaryColumn('text') pid!: string;
  @PrimaryColumn('text') id!: string;
  @PrimaryColumn('text') target!: string;
  @Column('boolean') isPrivate!: boolean;
}

/** Work that outlasted its request. */
@Entity('job')
export class JobRow {
  @PrimaryColumn('text') id!: string;
  @Column('text') updated!: string;
  @Column('text') stored!: string;
}

export const PRESERVATION_ENTITIES = [
  ArchivedRow,
  EventRow,
  HoldingRow,
  InterpretationRow,
  JobRow,
  BatchVersionRow,
  FormerIdRow,
];
