import { Link, useParams } from 'react-router';
import type { DigitalObject } from '../api/client';
import { useLineage } from '../api/queries';
import { Standing } from '../parts/cards';
import { Tabs, useTitle } from '../parts/layout';
import { WithObject } from '../parts/missing';
import { Empty } from '../parts/notices';
import { Preservation } from '../preserve/preservation';
import { detailPath, managePath } from '../site';
import { EditAccess } from './edit-access';
import { EditAnnotations } from './edit-annotations';
import { EditDescription } from './edit-description';
import { EditFiles } from './edit-files';
import { EditMembers } from './edit-members';
import { History } from './history';

export default function ManagePage() {
  const { section = '' } = useParams();
  return <WithObject>{(object) => <Manage key={object.pid} object={object} section={section} />}</WithObject>;
}

function Manage({ object, section }: { object: DigitalObject; section: string }) {
  const { pid, label, permissions } = object;
  useTitle(`Edit ${label}`);
  const lineage = useLineage(object.model);
  if (!lineage) return null;
  const isContainer = lineage.includes('Container');
  const sections = Object.entries({
    Description: (
      <EditDescription
        pid={pid}
        isPhysical={lineage.includes('PhysicalObject')}
        hasRecord={object.datastreams.some(({ id, state }) => id === 'JSON-LD' && state === 'Active')}
      />
    ),
    Access: <EditAccess object={object} />,
    Files: <EditFiles object={object} />,
    Members: (isContainer || lineage.includes('Collection')) && (
      <EditMembers object={object} isContainer={isContainer} />
    ),
    Annotations: object.iiif.image !== undefined && !lineage.includes('Video') && (
      <EditAnnotations pid={pid} />
    ),
    History: <History object={object} />,
    Preservation: <Preservation object={object} canChange />,
  }).filter(([, content]) => content);
  return (
    <div className="column">
      <div className="heading top">
        <div>
          <p className="facts">
            Edit {pid} <Standing object={object} />
          </p>
          <h1 dir="auto">{label || pid}</h1>
        </div>
        <Link className="button" to={detailPath(pid)}>
          View
        </Link>
      </div>
      {permissions.manage ? (
        <>
          <Tabs
            label="Parts of the object"
            tabs={sections.map(([name]) => [managePath(pid, name.toLowerCase()), name])}
          />
          {sections.find(([name]) => name.toLowerCase() === section)?.[1] ?? (
            <Empty title="This object has no such part." />
          )}
        </>
      ) : (
        <Empty title="Only its owner and administrators can change it." />
      )}
    </div>
  );
}
