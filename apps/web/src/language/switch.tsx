import { mayLeave } from '../parts/unsaved';
import { site } from '../site';
import { languageName } from './formats';
import { noteLanguageSwitch } from './mail-language';
import { t } from './messages';

const YEAR_SECONDS = 365 * 24 * 60 * 60;

async function switchTo(language: string): Promise<void> {
  if (!(await mayLeave())) return;
  const { pathname } = new URL(document.baseURI);
  document.cookie = `scrinium_language=${language}; Path=${pathname}; Max-Age=${YEAR_SECONDS}; SameSite=Lax`;
  noteLanguageSwitch();
  const url = new URL(location.href);
  url.searchParams.delete('lang');
  history.replaceState(history.state, '', url);
  location.reload();
}

export function LanguageSwitch() {
  return (
    <div className="languages" role="group" aria-label={t('language.switch')}>
      {site.languages
        .filter((language) => language !== site.language)
        .map((language) => (
          <button key={language} className="plain" lang={language} onClick={() => void switchTo(language)}>
            {languageName(language, language)}
          </button>
        ))}
    </div>
  );
}
