import { type ReactElement, useState } from 'react';
import { Link, useParams } from 'react-router';
import type { DigitalObject } from '../api/client';
import { pagesIn, preloading } from '../api/preload';
import { hasMembers, membersQuery, modelsQuery, objectQuery, queryClient, useLineage } from '../api/queries';
import { isSubmitted } from '../api/standing';
import { IdentifiersTab } from '../identifiers/panel';
import { EditionPanel } from '../editions/panel';
import { editionsQuery } from '../editions/queries';
import { t } from '../language/messages';
import { Title, titleOf } from '../language/texts';
import { OcrPanel } from '../ocr/panel';
import { Standing } from '../parts/cards';
import { Tabs, useTitle } from '../parts/layout';
import { WithObject } from '../parts/missing';
import { Empty, Loaded } from '../parts/notices';
import { hasUnsavedForms } from '../parts/unsaved';
import { Preservation } from '../preserve/preservation';
import { SubmitOrWithdraw } from '../review/submission';
import { detailPath, managePath, site } from '../site';
import { Report } from '../statistics/report';
import { Team } from '../team/team-tab';
import { AccessTab } from './access-tab';
import { EditAnnotations } from './edit-annotations';
import { EditContents } from './edit-contents';
import { EditDescription } from './edit-description';
import { EditFiles } from './edit-files';
import { EditLink } from './edit-link';
import { EditMembers, MEMBERS_IN_PAGE } from './edit-members';
import { EditRelations } from './edit-relations';
import { History } from './history';

/** The tabs that are nothing but means to edit. */
const EDITING = ['description', 'files', 'relations', 'members', 'contents', 'annotations'];

export const loader = preloading((search, { pid = '', section }) =>
  Promise.all([
    queryClient.query(objectQuery(pid)),
    queryClient.query(modelsQuery),
    queryClient.query(editionsQuery(pid)),
    section === 'members' &&
      queryClient.infiniteQuery({ ...membersQuery(pid, MEMBERS_IN_PAGE), pages: pagesIn(search) }),
  ]),
);

export function Component() {
  return <WithObject>{(object) => <Manage key={object.pid} object={object} />}</WithObject>;
}

/** While a form is not saved, it stays, even if the session has ended or a role was taken away. Saving then says so. */
function useKeptPermissions({ permissions }: DigitalObject): DigitalObject['permissions'] {
  const [kept, setKept] = useState(permissions);
  if (kept !== permissions && !hasUnsavedForms()) setKept(permissions);
  return kept;
}

function Manage({ object }: { object: DigitalObject }) {
  const { pid, model } = object;
  const permissions = useKeptPermissions(object);
  useTitle(t('manage.title', { label: titleOf(object).value }));
  const lineage = useLineage(model);
  return (
    <div className="column">
      <div className="heading top">
        <div>
          <p className="facts">
            {t('manage.title', { label: pid })} <Standing object={object} />
          </p>
          <h1>
            <Title object={object} />
          </h1>
        </div>
        <Link className="button" to={detailPath(pid)}>
          {t('manage.view')}
        </Link>
      </div>
      {permissions.inspect ? (
        <Loaded query={lineage}>
          {(models) => <Sections object={{ ...object, permissions }} lineage={models} />}
        </Loaded>
      ) : (
        <Empty title={t('manage.forbidden')} />
      )}
    </div>
  );
}

function Sections({ object, lineage }: { object: DigitalObject; lineage: string[] }) {
  const { section = '' } = useParams();
  const { pid, permissions } = object;
  const isCollection = lineage.includes('Collection');
  const isList = hasMembers(lineage) && !lineage.includes('Book');
  const canHavePages =
    lineage.includes('Book') ||
    object.datastreams.some(({ id, mimeType }) => id === 'OCTETS' && /\/(pdf|tiff)$/.test(mimeType));
  const all: [path: string, name: string, content: ReactElement | false][] = [
    ['description', t('field.description'), <EditDescription object={object} />],
    ['access', t('access.label'), <AccessTab object={object} isCollection={isCollection} />],
    ['team', t('manage.team'), isCollection && <Team object={object} />],
    [
      'files',
      t('manage.files'),
      <>
        <EditFiles object={object} />
        <OcrPanel object={object} />
      </>,
    ],
    [
      'relations',
      t('manage.relations'),
      <>
        {lineage.includes('Resource') && <EditLink object={object} />}
        <EditRelations object={object} />
      </>,
    ],
    [
      'members',
      t('manage.members'),
      hasMembers(lineage) && <EditMembers object={object} isContainer={lineage.includes('Container')} />,
    ],
    ['contents', t('reader.contents'), canHavePages && <EditContents object={object} />],
    [
      'annotations',
      t('manage.annotations'),
      object.iiif.image !== undefined && !lineage.includes('Video') && <EditAnnotations object={object} />,
    ],
    ['identifiers', t('detail.identifiers'), site.registers.length > 0 && <IdentifiersTab object={object} />],
    ['history', t('manage.history'), <History object={object} />],
    ['preservation', t('manage.preservation'), <Preservation object={object} canChange={permissions.edit} />],
    ['statistics', t('statistics.title'), <Report {...(isList ? { collection: pid } : { pid })} />],
  ];
  const isLocked = (path: string) => !permissions.edit && EDITING.includes(path);
  // Whoever cannot edit has no tab for files, and a Resource's original is its link.
  const offersEdition = permissions.edit
    ? ['files', 'members', lineage.includes('Resource') && 'relations'].includes(section)
    : section === 'access';
  const sections = all.filter(([path, , content]) => content && !isLocked(path));
  return (
    <>
      <Tabs
        label={t('manage.parts')}
        current={managePath(pid, section)}
        tabs={sections.map(([path, name]) => [managePath(pid, path), name])}
      />
      {offersEdition && <EditionPanel object={object} section={permissions.edit ? section : 'files'} />}
      {sections.find(([path]) => path === section)?.[2] ??
        (isLocked(section) ? <Locked object={object} /> : <Empty title={t('manage.no-part')} />)}
    </>
  );
}

function Locked({ object }: { object: DigitalObject }) {
  return (
    <Empty title={isSubmitted(object) ? t('problem.review-submitted') : t('manage.read-only')}>
      <div className="actions">{isSubmitted(object) && <SubmitOrWithdraw object={object} />}</div>
    </Empty>
  );
}
