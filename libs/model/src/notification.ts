import type { ObjectRecord } from './object.js';
import { localGrantsOf } from './roles.js';

/** Something that people are to be told of. A task carries it as its key, and works out who they are. */
export type Notification =
  | { about: 'review'; pid: string; time: string }
  | { about: 'role'; pid: string; username: string; by: string }
  | { about: 'hold'; pid: string }
  | { about: 'request'; id: string }
  | { about: 'password'; name: string; language: string }
  | { about: 'fixity' };

export const notificationKey = (notification: Notification): string => JSON.stringify(notification);
export const notificationIn = (key: string): Notification => JSON.parse(key) as Notification;

/** The keys of those that a change of an object calls for. */
export function notificationsOf(before: ObjectRecord, after: ObjectRecord): string[] {
  const { pid, lastModifiedBy: by } = after;
  const usersOf = (record: ObjectRecord) =>
    new Set(localGrantsOf(record).flatMap(({ kind, value }) => (kind === 'user' ? value : [])));
  const known = usersOf(before);
  const lastStep = before.review?.at(-1)?.time ?? '';
  const notifications: Notification[] = [
    ...(after.review ?? [])
      .filter(({ time }) => time > lastStep)
      .map(({ time }) => ({ about: 'review', pid, time }) as const),
    ...[...usersOf(after)]
      .filter((username) => !known.has(username))
      .map((username) => ({ about: 'role', pid, username, by }) as const),
  ];
  if (after.hold && !before.hold) notifications.push({ about: 'hold', pid });
  return notifications.map(notificationKey);
}
