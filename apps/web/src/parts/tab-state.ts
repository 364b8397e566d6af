import { useState } from 'react';
import { pageUser } from '../api/client';

const nameOf = (key: string): string => `${pageUser() ?? ''} ${key}`;

function stored<T>(key: string, initial: T): T {
  try {
    return (JSON.parse(sessionStorage.getItem(nameOf(key)) ?? 'null') as T | null) ?? initial;
  } catch {
    return initial;
  }
}

/** State that outlives a reload and Back, in this tab and for this user. Each key has a value of its own. */
export function useTabState<T>(key: string, initial: T): [T, (value: T) => void] {
  const [latest, setLatest] = useState<{ key: string; value: T }>();
  const set = (value: T) => {
    setLatest({ key, value });
    try {
      sessionStorage.setItem(nameOf(key), JSON.stringify(value));
    } catch {
      // The browser keeps nothing, or has no room. It then lasts as long as the page.
    }
  };
  return [latest?.key === key ? latest.value : stored(key, initial), set];
}
