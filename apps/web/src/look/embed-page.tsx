import { Link, useLocation } from 'react-router';
import { Title } from '../language/texts';
import { WithObject } from '../parts/missing';
import { detailPath, site } from '../site';
import { Viewer } from './viewer';

export function EmbedPage() {
  const { search } = useLocation();
  return (
    <main className="embed">
      <WithObject>
        {(object) => (
          <>
            <Viewer object={object} />
            <h1>
              <Link to={detailPath(object.pid) + search} target="_blank">
                <Title object={object} /> · {site.name}
              </Link>
            </h1>
          </>
        )}
      </WithObject>
    </main>
  );
}
