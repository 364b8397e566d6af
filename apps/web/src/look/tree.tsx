import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'react-router';
import { api, type DigitalObject, everyItem } from '../api/client';
import { membersQuery } from '../api/queries';
import { joined, sizeText } from '../language/formats';
import { t } from '../language/messages';
import { Loaded } from '../parts/notices';
import { useTabState } from '../parts/tab-state';
import { keepingShare } from '../share-token';
import { datastreamUrl, detailPath, linkTarget } from '../site';
import { type Folder, type Leaf, treeOf } from './folders';

/** A tree of up to this many files begins with all its folders open. */
const SMALL = 40;
/** Of one folder, so that one of 10,000 files is drawn as soon as any other. */
const ROWS = 200;

interface Props {
  object: DigitalObject;
}

/** A Container whose members have paths shows as a tree. `children` are its tiles, which any other shows. */
export function TreeOrTiles({
  object,
  lineage,
  children,
}: Props & { lineage: string[]; children: ReactNode }) {
  const [search, setSearch] = useSearchParams();
  const members = useInfiniteQuery(membersQuery(object.pid)).data;
  const hasPaths = members?.pages[0]?.items.some(({ path }) => path !== undefined);
  if (!hasPaths || !lineage.includes('Container')) return children;
  const showsTiles = search.get('view') === 'tiles';
  const turn = () => {
    const next = new URLSearchParams(search);
    if (showsTiles) next.delete('view');
    else next.set('view', 'tiles');
    setSearch(next, { replace: true, preventScrollReset: true });
  };
  return (
    <>
      <p className="actions tree-actions">
        <button type="button" className="small" onClick={turn}>
          {showsTiles ? t('tree.as-tree') : t('tree.as-tiles')}
        </button>
      </p>
      {showsTiles ? children : <Tree object={object} />}
    </>
  );
}

/** What has been opened, closed or lengthened: how many rows each folder shows, by its path. */
type Shown = Partial<Record<string, number>>;

function Tree({ object }: Props) {
  const { pid } = object;
  const query = useQuery({
    queryKey: ['members', pid, 'tree'],
    queryFn: async () =>
      treeOf(
        await everyItem((page) =>
          api.GET('/api/v1/objects/{pid}/tree', { params: { path: { pid }, query: page } }),
        ),
      ),
    structuralSharing: false,
  });
  const [shown, setShown] = useTabState<Shown>(`tree ${pid}`, {});
  return (
    <Loaded query={query} warnsOfStale>
      {(top) => (
        <section className="members tree">
          <div className="heading">
            <h2>{amountOf(top)}</h2>
            <Link
              to={keepingShare(`/search?${new URLSearchParams({ collection: pid })}`, object)}
              rel="nofollow"
              target={linkTarget}
            >
              {t('viewer.search-members')}
            </Link>
          </div>
          <Rows
            folder={top}
            object={object}
            rowsOf={({ path }) => shown[path] ?? (path === '' || top.count <= SMALL ? ROWS : 0)}
            onShow={({ path }, rows) => setShown({ ...shown, [path]: rows })}
          />
        </section>
      )}
    </Loaded>
  );
}

const amountOf = ({ count, size }: Folder): string =>
  joined(t('tree.files', { count }), size > 0 && sizeText(size));

interface RowsProps extends Props {
  folder: Folder;
  rowsOf: (folder: Folder) => number;
  onShow: (folder: Folder, rows: number) => void;
}

function Rows({ folder, ...shared }: RowsProps) {
  const { object, rowsOf, onShow } = shared;
  const rows = rowsOf(folder);
  const folders = folder.folders.slice(0, rows);
  return (
    <ul>
      {folders.map((inner) => {
        const isOpen = rowsOf(inner) > 0;
        return (
          <li key={inner.path}>
            <div className="entry">
              <button
                type="button"
                className="folder"
                aria-expanded={isOpen}
                onClick={() => onShow(inner, isOpen ? 0 : ROWS)}
              >
                <bdi>{inner.name}</bdi>
              </button>
              <small>{amountOf(inner)}</small>
            </div>
            {isOpen && <Rows folder={inner} {...shared} />}
          </li>
        );
      })}
      {folder.leaves.slice(0, rows - folders.length).map((leaf) => (
        <FileRow
          key={`${leaf.pid} ${leaf.id ?? ''}`}
          leaf={leaf}
          path={folder.path + leaf.name}
          object={object}
        />
      ))}
      {folder.folders.length + folder.leaves.length > rows && (
        <li>
          <button type="button" className="small" onClick={() => onShow(folder, rows + 5 * ROWS)}>
            {t('action.more')}
          </button>
        </li>
      )}
    </ul>
  );
}

function FileRow({ leaf: { name, pid, id, size }, path, object }: Props & { leaf: Leaf; path: string }) {
  return (
    <li className="entry">
      <Link to={keepingShare(detailPath(pid), object)} target={linkTarget}>
        <bdi>{name}</bdi>
      </Link>
      {id !== undefined && (
        <small>
          {sizeText(size ?? 0)}{' '}
          <a
            href={`${datastreamUrl(pid, id)}?download`}
            target={linkTarget}
            aria-label={t('tree.download-named', { path })}
          >
            {t('tree.download')}
          </a>
        </small>
      )}
    </li>
  );
}
