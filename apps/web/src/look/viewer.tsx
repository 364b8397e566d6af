import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import type { DigitalObject } from '../api/client';
import { hasMembers, membersQuery, useLineage, useSession } from '../api/queries';
import { isPlayed } from '../api/standing';
import { SelectableCards } from '../batch/selectable-cards';
import { DocumentView, isShownAsDocument } from '../document/document';
import { dayText } from '../language/formats';
import { rich, t } from '../language/messages';
import { useSignInPath } from '../parts/layout';
import { Empty, Loaded, More } from '../parts/notices';
import { Reader } from '../read/reader';
import { windowQuery, workOf, workOfScenes } from '../read/work';
import { MemberRecordings, Recording } from '../recording/recording';
import { AskForAccess } from '../requests/ask-form';
import { keepingShare, tokenInAddress } from '../share-token';
import { datastreamUrl, detailPath, linkTarget, managePath, site } from '../site';
import { DownloadLink } from './download-link';
import { useScenes } from './manifest';
import { isRecording, Player } from './player';
import { Stage, StageFailure } from './stage';
import { TreeOrTiles } from './tree';

interface Props {
  object: DigitalObject;
}

/** The viewer for an object's model, or nothing where there is nothing to show. */
export function Viewer({ object }: Props) {
  return (
    <Loaded query={useLineage(object.model)} what={t('viewer.failed')}>
      {(lineage) => <ViewerOf object={object} lineage={lineage} />}
    </Loaded>
  );
}

function ViewerOf({ object, lineage }: Props & { lineage: string[] }) {
  const { pid, permissions, datastreams } = object;
  const file = datastreams.find(({ id }) => id === 'OCTETS');
  if (!permissions.readContent)
    return (
      <>
        <Closed object={object} />
        {lineage.includes('Collection') && <Members object={object} />}
      </>
    );
  if (lineage.includes('Book'))
    return (
      <>
        <Pages object={object} />
        {!site.isEmbed && <Members object={object} />}
      </>
    );
  if (hasMembers(lineage))
    return (
      <>
        {lineage.includes('Container') && <MemberRecordings object={object} />}
        <TreeOrTiles object={object} lineage={lineage}>
          <Members object={object} />
        </TreeOrTiles>
      </>
    );
  if (datastreams.some(({ id }) => id === 'LINK'))
    return (
      <Empty title={t('viewer.elsewhere')}>
        <a className="button primary" href={datastreamUrl(pid, 'LINK')} target={linkTarget}>
          {t('viewer.follow')}
        </a>
      </Empty>
    );
  if (file?.size && isPlayed(object)) return <Recording object={object} />;
  if (file?.size && object.iiif.manifest)
    return (
      <>
        <MissingFonts object={object} />
        <Pages object={object} />
      </>
    );
  if (file?.size && isShownAsDocument(file)) return <DocumentView object={object} file={file} />;
  return (
    file && (
      <Empty title={file.size === 0 ? t('viewer.empty') : t('viewer.no-preview')}>
        <DownloadLink pid={pid} className="button primary" />
      </Empty>
    )
  );
}

function MissingFonts({ object: { pid, derivatives } }: Props) {
  const fonts = derivatives?.missingFonts?.join(', ');
  return (
    fonts && (
      <p className="notice" role="status">
        {t('viewer.missing-fonts', { fonts })} <DownloadLink pid={pid} />
      </p>
    )
  );
}

/** An object without pages of its own may still have something to show in its manifest. */
function Pages({ object }: Props) {
  const { data, error, refetch } = useQuery(windowQuery(object.pid, 0));
  if (data) return data.total > 0 ? <Reader work={workOf(object, data)} /> : <Scenes object={object} />;
  return (
    <div className="viewer">
      {error ? <StageFailure error={error} onRetry={refetch} /> : <Stage isBusy isOpening />}
    </div>
  );
}

function Scenes({ object }: Props) {
  return (
    <div className="viewer">
      <ScenesOf object={object} />
    </div>
  );
}

function ScenesOf({ object }: Props) {
  const { data: scenes, error, refetch } = useScenes(object);
  if (!scenes) return error ? <StageFailure error={error} onRetry={refetch} /> : <Stage isBusy />;
  const [first] = scenes;
  if (!first) return null;
  if (!isRecording(first)) {
    const pictures = scenes.filter(({ image, type }) => image ?? !type);
    return pictures.length > 0 && <Reader work={workOfScenes(object, pictures)} />;
  }
  return <Player object={object} />;
}

function Members({ object }: Props) {
  const { pid, permissions } = object;
  const query = useInfiniteQuery(membersQuery(pid));
  return (
    <Loaded query={query} warnsOfStale>
      {({ pages }) =>
        pages[0]?.total ? (
          <section className="members">
            <div className="heading">
              <h2>{t('count.members', { count: pages[0].total })}</h2>
              <Link
                to={keepingShare(`/search?${new URLSearchParams({ collection: pid })}`, object)}
                rel="nofollow"
                target={linkTarget}
              >
                {t('viewer.search-members')}
              </Link>
            </div>
            <SelectableCards
              objects={pages.flatMap(({ items }) => items)}
              filter={{ collection: pid }}
              total={pages[0].total}
            />
            <More of={query} isInAddress />
          </section>
        ) : (
          <Empty title={t('members.none')}>
            {permissions.edit && (
              <Link className="button primary" to={managePath(pid, 'members')} target={linkTarget}>
                {t('members.add')}
              </Link>
            )}
          </Empty>
        )
      }
    </Loaded>
  );
}

function Closed({ object: { pid, openFrom, takesRequests } }: Props) {
  const signInPath = useSignInPath();
  const user = useSession().data?.user;
  return (
    <Empty title={openFrom ? t('closed.embargo', { day: dayText(openFrom) }) : t('closed.restricted')}>
      {tokenInAddress() !== undefined && (
        <p role="status">
          <b>{t('links.dead')}.</b> {t('links.dead-text')}
        </p>
      )}
      <p>
        {user
          ? t('closed.no-access')
          : rich('closed.sign-in', {
              link: (text) => (
                <Link to={signInPath} target={linkTarget}>
                  {text}
                </Link>
              ),
            })}
      </p>
      {takesRequests &&
        (site.isEmbed ? (
          <Link className="button primary" to={detailPath(pid)} target={linkTarget}>
            {t('ask.action')}
          </Link>
        ) : (
          <AskForAccess pid={pid} user={user} />
        ))}
    </Empty>
  );
}
