import { useState } from 'react';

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
        aria-label="Search for"
        placeholder="Titles, people, text"
        value={q}
        onChange={({ target }) => setQ(target.value)}
      />
      <button className="primary">Search</button>
    </form>
  );
}
