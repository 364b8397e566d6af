import { Link } from 'react-router';
import { WithObject } from '../parts/missing';
import { detailPath, site } from '../site';
import { Viewer } from './viewer';

export function EmbedPage() {
  return (
    <main className="embed">
      <WithObject>
        {(object) => (
          <>
            <Viewer object={object} target="_blank" />
            <h1>
              <Link to={detailPath(object.pid)} target="_blank">
                {object.label} · {site.name}
              </Link>
            </h1>
          </>
        )}
      </WithObject>
    </main>
  );
}
