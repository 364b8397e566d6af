import type { ReactNode } from 'react';
import { createIntl } from 'react-intl';
import type english from '../../../../messages/en.json';
import { ROOT, site } from '../site';

export type MessageId = keyof typeof english;
type Values = Record<string, string | number | undefined>;

async function load(): Promise<Record<string, string> | undefined> {
  try {
    const response = await fetch(`${ROOT}/${site.messagesPath}`);
    return response.ok ? ((await response.json()) as Record<string, string>) : undefined;
  } catch {
    return undefined;
  }
}

// Before any other module runs, so that they can all use `t`. A change of language loads the page again.
const messages = await load();
export const hasMessages = messages !== undefined;

const intl = createIntl({
  locale: site.locale,
  messages: messages ?? site.fallbackMessages,
  onError: hasMessages ? console.error : () => undefined,
});

/** A message in the reader's language. */
export const t = (id: MessageId, values?: Values): string => intl.formatMessage({ id }, values);

/** For a message with elements in it: as values, or as functions for its tags. */
export const rich = (
  id: MessageId,
  values: Record<string, ReactNode | ((content: ReactNode[]) => ReactNode)>,
): ReactNode => intl.formatMessage({ id }, values);

/** For an id that is made from data, such as a model's name. */
export const tIfKnown = (id: string, values?: Values): string | undefined =>
  messages && Object.hasOwn(messages, id) ? intl.formatMessage({ id }, values) : undefined;
