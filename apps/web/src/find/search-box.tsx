import { useState } from 'react';
import { t } from '../language/messages';

export function SearchBox({ initial = '', onSearch }: { initial?: string; onSearch: (q: string) => void }) {
  const [q, setQ] = useState(initial);
  const [shown, setShown] = useState(initial);
  // The browser's Back button changes the query from outside.
  if (shown !== initial) {
    setShown(initial);
    setQ(initial);
  }
  return (
    <form
      role="search"
      className="search-box"
      onSubmit={(event) => {
        event.preventDefault();
        onSearch(q.trim());
      }}
    >
      <input
        type="search"
        aria-label={t('search.for')}
        placeholder={t('search.placeholder')}
        value={q}
        onChange={({ target }) => setQ(target.value)}
      />
      <button className="primary">{t('search.action')}</button>
    </form>
  );
}
