import { useQuery } from '@tanstack/react-query';
import { read } from '../api/client';
import { inUrl, local, ROOT, site } from '../site';

/** A canvas of a manifest. */
export interface Scene {
  type: string;
  label: string;
  url: string;
  /** Its IIIF image, and the object and page that this is. */
  image?: { service: string; pid: string; page: number };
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
  return name
    ? { service: `${ROOT}/iiif/3/${name};${page}`, pid: decodeURIComponent(name), page: Number(page) }
    : undefined;
}

/** Only what this server holds: a stored manifest can point anywhere. */
export function useScenes(pid: string) {
  return useQuery({
    queryKey: ['scenes', pid],
    queryFn: async () => {
      const { items = [] } = (await (await read(`${ROOT}/iiif/3/${inUrl(pid)}/manifest`)).json()) as Manifest;
      return items.flatMap((canvas): Scene[] => {
        const { id = '', type = '', service } = canvas.items?.[0]?.items?.[0]?.body ?? {};
        if (!id.startsWith(`${site.publicUrl}/`)) return [];
        const label = Object.values(canvas.label ?? {})[0]?.[0] ?? '';
        return [{ type, label, url: local(id), image: imageOf(service?.[0]?.id ?? service?.[0]?.['@id']) }];
      });
    },
  });
}
