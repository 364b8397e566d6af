import { Link, useLocation } from 'react-router';
import type { DigitalObject } from '../api/client';
import { Title, titleOf } from '../language/texts';
import { useTitle } from '../parts/layout';
import { WithObject } from '../parts/missing';
import { detailPath, site } from '../site';
import { Viewer } from './viewer';

export function EmbedPage() {
  return (
    <main className="embed">
      <WithObject>{(object) => <Embedded object={object} />}</WithObject>
    </main>
  );
}

function Embedded({ object }: { object: DigitalObject }) {
  const { search } = useLocation();
  useTitle(titleOf(object).value);
  return (
    <>
      <Viewer object={object} />
      <h1>
        <Link to={detailPath(object.pid) + search} target="_blank">
          <Title object={object} /> · {site.name}
        </Link>
      </h1>
    </>
  );
}
