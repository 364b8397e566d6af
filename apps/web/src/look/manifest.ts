import { useQuery } from '@tanstack/react-query';
import { type DigitalObject, read } from '../api/client';
import { sharePrefix } from '../share-token';
import { inUrl, local, ROOT, site } from '../site';

/** A canvas of a manifest. One with nothing on it, as for a damaged page, has no type. */
export interface Scene {
  type: string;
  label: string;
  url: string;
  /** The object and page that its IIIF image is. */
  image?: { pid: string; page: number };
}

interface Body {
  id?: string;
  type?: string;
  service?: { id?: string; '@id'?: string }[];
}

interface Manifest {
  items?: { label?: Record<string, string[]>; items?: { items?: { body?: Body }[] }[] }[];
}

function imageOf(service = ''): Scene['image'] {
  const [, name, page = '1'] = /\/iiif\/\d\/([^/;]+)(?:;(\d+))?$/.exec(service) ?? [];
  return name ? { pid: decodeURIComponent(name), page: Number(page) } : undefined;
}

/** Only what this server holds: a stored manifest can point anywhere. */
export function useScenes({ pid, version }: DigitalObject) {
  return useQuery({
    queryKey: ['scenes', pid, version],
    queryFn: async ({ signal }) => {
      const { items = [] } = (await (
        await read(`${ROOT}${sharePrefix()}/iiif/3/${inUrl(pid)}/manifest`, signal)
      ).json()) as Manifest;
      return items.flatMap((canvas): Scene[] => {
        const { id = '', type = '', service } = canvas.items?.[0]?.items?.[0]?.body ?? {};
        if (canvas.items?.length !== 0 && !id.startsWith(`${site.publicUrl}/`)) return [];
        const label = Object.values(canvas.label ?? {})[0]?.[0] ?? '';
        return [{ type, label, url: local(id), image: imageOf(service?.[0]?.id ?? service?.[0]?.['@id']) }];
      });
    },
  });
}
