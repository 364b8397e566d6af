import { useQuery } from '@tanstack/react-query';
import { Link, useSearchParams } from 'react-router';
import type { DigitalObject, Summary } from '../api/client';
import { holdersQuery, lineageOf, modelsQuery } from '../api/queries';
import { rich } from '../language/messages';
import { Title } from '../language/texts';
import { keepingShare } from '../share-token';
import { detailPath } from '../site';
import { placeQuery } from './work';

/** Leads from a page that is looked at by itself to its place in each Book that has it. */
export function BookLinks({ object }: { object: DigitalObject }) {
  const holders = useQuery(holdersQuery(object.pid)).data ?? [];
  const models = useQuery(modelsQuery).data ?? [];
  return holders
    .filter(({ model, permissions }) => permissions.readContent && lineageOf(models, model).includes('Book'))
    .map((book) => <BookLink key={book.pid} book={book} member={object.pid} />);
}

function BookLink({ book, member }: { book: Summary; member: string }) {
  const q = useSearchParams()[0].get('q');
  const leaf = useQuery(placeQuery(book.pid, member)).data;
  if (!leaf) return null;
  const place = new URLSearchParams({ ...(q && { q }), page: String(leaf.page) });
  return (
    <p>
      <Link to={keepingShare(`${detailPath(book.pid)}?${place}`, book)}>
        {rich('reader.in-book', {
          label: leaf.label ?? String(leaf.page),
          title: <Title key="title" object={book} />,
        })}
      </Link>
    </p>
  );
}
