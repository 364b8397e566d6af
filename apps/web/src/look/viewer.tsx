import { Link, useLocation } from 'react-router';
import type { DigitalObject } from '../api/client';
import { useLineage, useMembers, useSession } from '../api/queries';
import { Cards } from '../parts/cards';
import { Empty, Loaded, More } from '../parts/notices';
import { count, dayText } from '../parts/words';
import { datastreamUrl, managePath } from '../site';
import { useScenes } from './manifest';
import { MissingFonts } from './missing-fonts';
import { Pages } from './pages';
import { Sound, Video } from './player';
import { Text } from './text';

interface Props {
  object: DigitalObject;
  /** `_blank` inside another site's page. */
  target?: string;
}

/** The viewer for an object's model, or nothing where there is nothing to show. */
export function Viewer({ object, target }: Props) {
  const lineage = useLineage(object.model);
  if (!lineage) return null;
  const { pid, permissions, datastreams } = object;
  const is = (model: string) => lineage.includes(model);
  const file = datastreams.find(({ id }) => id === 'OCTETS');
  const hasMembers = is('Collection') || is('Container');
  if (!permissions.readContent)
    return (
      <>
        <Closed object={object} target={target} />
        {is('Collection') && <Members object={object} target={target} />}
      </>
    );
  if (is('Book'))
    return (
      <>
        <Scenes object={object} />
        {!target && <Members object={object} />}
      </>
    );
  if (hasMembers) return <Members object={object} target={target} />;
  if (datastreams.some(({ id }) => id === 'LINK')) {
    return (
      <Empty title="This is kept on another site.">
        <a className="button primary" href={datastreamUrl(pid, 'LINK')} target={target}>
          Follow the link
        </a>
      </Empty>
    );
  }
  if (file?.size && object.iiif.manifest)
    return (
      <>
        {file.mimeType === 'application/pdf' && <MissingFonts object={object} target={target} />}
        <Scenes object={object} />
      </>
    );
  if (file?.size && /^text\/|[/+](xml|json)$/.test(file.mimeType))
    return (
      <div className="viewer">
        <Text pid={pid} />
      </div>
    );
  return (
    file && (
      <Empty title="There is no preview of this kind of file.">
        <a className="button primary" href={`${datastreamUrl(pid, 'OCTETS')}?download`}>
          Download
        </a>
      </Empty>
    )
  );
}

function Scenes({ object: { pid, label } }: Props) {
  const query = useScenes(pid);
  if (query.error)
    return (
      <Empty title="There is no preview.">
        <p>{query.error.message}</p>
      </Empty>
    );
  if (!query.data)
    return (
      <div className="viewer">
        <div className="stage" aria-busy="true" />
      </div>
    );
  const [first] = query.data;
  if (!first) return null;
  const Player = { Sound, Video }[first.type];
  return (
    <div className="viewer">
      {Player ? (
        <Player pid={pid} url={first.url} title={label} />
      ) : (
        <Pages scenes={query.data.filter(({ image }) => image)} title={label} />
      )}
    </div>
  );
}

function Members({ object: { pid, permissions }, target }: Props) {
  const query = useMembers(pid, 24);
  return (
    <Loaded query={query}>
      {({ pages }) =>
        pages[0]?.total ? (
          <section className="members">
            <div className="heading">
              <h2>{count(pages[0].total, 'member')}</h2>
              <Link to={`/search?${new URLSearchParams({ collection: pid })}`} target={target}>
                Search in them
              </Link>
            </div>
            <Cards objects={pages.flatMap(({ items }) => items)} target={target} />
            <More of={query} />
          </section>
        ) : (
          <Empty title="It has no members yet.">
            {permissions.manage && (
              <Link className="button primary" to={managePath(pid, 'members')} target={target}>
                Add members
              </Link>
            )}
          </Empty>
        )
      }
    </Loaded>
  );
}

function Closed({ object: { openFrom }, target }: Props) {
  const { pathname } = useLocation();
  const isVisitor = useSession().data?.user === null;
  return (
    <Empty title={openFrom ? `The content opens on ${dayText(openFrom)}.` : 'The content is restricted.'}>
      <p>
        {isVisitor ? (
          <>
            <Link to="/sign-in" state={pathname} target={target}>
              Sign in
            </Link>{' '}
            if you have been given access.
          </>
        ) : (
          'Your account has not been given access.'
        )}
      </p>
    </Empty>
  );
}
