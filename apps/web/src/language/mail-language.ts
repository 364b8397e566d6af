import { useEffect } from 'react';
import { api, type Schemas } from '../api/client';
import { queryClient, sessionQuery } from '../api/queries';
import { site } from '../site';

/** The server writes in it to an account that has no language. */
const DEFAULT_MAIL_LANGUAGE = 'en';
const SWITCHED = 'language switched';

/** The switch loads the page again, and a visitor may sign in only later, so it leaves word for then. */
export function noteLanguageSwitch(): void {
  try {
    sessionStorage.setItem(SWITCHED, 'true');
  } catch {
    // Without that storage, the account's page still sets the language.
  }
}

function takeLanguageSwitch(): boolean {
  try {
    const isSwitched = sessionStorage.getItem(SWITCHED) !== null;
    sessionStorage.removeItem(SWITCHED);
    return isSwitched;
  } catch {
    return false;
  }
}

/** Mail follows the language of the pages: where the account has none yet, and whenever its user switches. */
export function useMailLanguage(user: Schemas['User'] | null | undefined): void {
  const { username, language } = user ?? {};
  useEffect(() => {
    if (username === undefined) return;
    const follows = takeLanguageSwitch() || language === undefined;
    if (!follows || (language ?? DEFAULT_MAIL_LANGUAGE) === site.language) return;
    // Nobody has asked for this write, so its failure is not shown.
    void api
      .PATCH('/api/v1/users/{username}', {
        params: { path: { username } },
        body: { language: site.language },
      })
      .then(() => queryClient.invalidateQueries(sessionQuery))
      .catch(() => undefined);
  }, [username, language]);
}
