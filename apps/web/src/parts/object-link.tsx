import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import type { Summary } from '../api/client';
import { objectQuery } from '../api/queries';
import { Title } from '../language/texts';
import { keepingShare } from '../share-token';
import { detailPath } from '../site';

export function LinkTo({ object }: { object: Summary }) {
  return (
    <Link to={keepingShare(detailPath(object.pid), object)}>
      <Title object={object} />
    </Link>
  );
}

/** By its title. Until that is known, and for an object that the reader cannot see, it is the PID. */
export function ObjectLink({ pid }: { pid: string }) {
  const { data } = useQuery(objectQuery(pid));
  return data ? <LinkTo object={data} /> : pid;
}
