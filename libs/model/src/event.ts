export const EVENT_TYPES = [
  'object.created',
  'object.changed',
  'object.published',
  'object.withdrawn',
  'object.deleted',
  'object.purged',
  'members.changed',
  'account.changed',
  'group.changed',
  'fixity.passed',
  'fixity.failed',
  'fixity.repaired',
] as const;
export type EventType = (typeof EVENT_TYPES)[number];

/** Something that happened in the archive. All of it follows from storage. */
export interface ArchiveEvent {
  /** The same in every delivery, and after a rebuild. */
  id: string;
  type: EventType;
  time: string;
  pid?: string | undefined;
  version?: number | undefined;
  /** False where only the owner and admins learn of it, even if others see the object. */
  isPublic: boolean;
  /** For the owner and admins only. */
  details: {
    agent: string;
    /** What it is about, if that is no object. */
    subject?: string | undefined;
    message?: string | undefined;
    datastreams?: string[] | undefined;
  };
}

/** An address that is told of events. */
export interface Webhook {
  id: string;
  url: string;
  secret: string;
  /** Empty for all. */
  types: EventType[];
  paused: boolean;
  created: string;
  createdBy: string;
  /** The number of the last event that it has had. */
  delivered: number;
  /** Of the attempts since the last success. */
  failures: number;
  lastError: string | null;
}
