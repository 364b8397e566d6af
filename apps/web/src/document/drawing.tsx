import { useQuery } from '@tanstack/react-query';
import { type DigitalObject, read } from '../api/client';
import { titleOf } from '../language/texts';
import { Stage, StageFailure } from '../look/stage';
import { objectUrl } from '../site';

/** An SVG as the server has drawn it. The browser never gets to run the file itself. */
export function Drawing({ object }: { object: DigitalObject }) {
  const url = objectUrl(object.pid, `drawing?size=2048&version=${object.version}`);
  // An image would not tell why it failed.
  const { data, error, refetch } = useQuery({
    queryKey: ['drawing', url],
    queryFn: async ({ signal }) => (await (await read(url, signal)).blob()).size,
  });
  return (
    <div className="viewer">
      {error ? (
        <StageFailure error={error} onRetry={refetch} />
      ) : (
        <Stage isBusy={!data}>
          {data && <img className="drawing" src={url} alt={titleOf(object).value} />}
        </Stage>
      )}
    </div>
  );
}
