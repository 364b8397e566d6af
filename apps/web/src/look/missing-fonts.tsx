import { useQuery } from '@tanstack/react-query';
import { about, api, body, type DigitalObject } from '../api/client';
import { datastreamUrl } from '../site';

const POLL_MS = 2000;

/** Warns that a PDF's preview lacks text. That is known only once its derivatives are made. */
export function MissingFonts({ object, target }: { object: DigitalObject; target?: string }) {
  const { pid, version } = object;
  const { data: later } = useQuery({
    queryKey: ['derivatives', pid, version],
    queryFn: () => body(api.GET('/api/v1/objects/{pid}', about(pid))),
    enabled: object.derivatives?.state === 'pending',
    refetchInterval: ({ state }) => state.data?.derivatives?.state === 'pending' && POLL_MS,
  });
  const fonts = object.derivatives?.missingFonts ?? later?.derivatives?.missingFonts;
  if (!fonts) return null;
  return (
    <p className="notice" role="status">
      Some text is missing from this preview. The PDF uses fonts that neither it nor this server has:{' '}
      {fonts.join(', ')}.{' '}
      <a href={`${datastreamUrl(pid, 'OCTETS')}?download`} target={target}>
        Download the file
      </a>
    </p>
  );
}
