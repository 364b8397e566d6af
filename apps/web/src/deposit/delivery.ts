// A delivery is a folder or an archive that the server reads as a whole, and reports on before it stores it.
import { withoutExtension } from '@scrinium/model';
import { queryOptions } from '@tanstack/react-query';
import { api, resultOf, type Schemas } from '../api/client';
import { Refusal } from '../api/problem';
import { queryClient } from '../api/queries';
import { t } from '../language/messages';
import type { DeliveryKind } from './models';
import type { Item } from './upload-queue';

export type Report = Schemas['DeliveryReport'];

const ARCHIVE = /\.(zip|tgz|tar(\.gz)?)$/i;

export const isArchive = (paths: string[]): boolean => paths.length === 1 && ARCHIVE.test(paths[0] ?? '');

/** What newly chosen files are offered as. Files of one folder stay separate objects, unless they are scans with OCR. */
export function kindSuggestedBy(paths: string[]): DeliveryKind | undefined {
  const scans = paths.filter((path) => /\.(tiff?|jpe?g|jp2|png)$/i.test(path));
  const stemOf = (path: string) => path.replace(/^.*\//, '').replace(/\..*/, '');
  const stems = new Set(scans.map(stemOf));
  const isOfBook = (path: string) =>
    /(^|[/._-])mets\.xml$/i.test(path) || (/\.(xml|hocr|html)$/i.test(path) && stems.has(stemOf(path)));
  if (paths.length < 2 || !paths.every((path) => path.includes('/'))) return undefined;
  if (scans.length > 0 && paths.some(isOfBook)) return 'book';
  return paths.some((path) => path.split('/').length > 2) ? 'dataset' : undefined;
}

/** The folder that all the files came in, if there is one. */
function folderOf(items: Item[]): string | undefined {
  const [folder = ''] = items[0]?.path.split('/') ?? [];
  return items.every(({ path }) => path.startsWith(`${folder}/`)) ? folder : undefined;
}

export function deliveryOf(as: DeliveryKind, items: Item[]) {
  const [only, second] = items;
  // One file is taken for an archive by its having no folder.
  if (only && !second)
    return {
      as,
      upload: [only.upload ?? ''],
      name: withoutExtension(only.path.replace(/^.*\/|\.gz$/gi, '')),
    };
  return { as, name: folderOf(items), upload: items.map(({ path, upload = '' }) => `${path}=${upload}`) };
}

export const reportQuery = (as: DeliveryKind, items: Item[]) => {
  // A draft, so that the report does not depend on what is yet to be typed.
  const request = { ...deliveryOf(as, items), dryRun: true, state: 'Inactive' } as const;
  return queryOptions({
    queryKey: ['delivery-report', request],
    queryFn: async ({ signal }) =>
      (await resultOf<Schemas['DeliveryResult']>(api.POST('/api/v1/deliveries', { body: request, signal })))
        .report,
    staleTime: 'static',
  });
};

/** What is ticked is these findings, so a tick does not hold for others that come later. */
export const faultsKeyOf = ({ faults, findings }: Report): string =>
  JSON.stringify([faults, findings.flatMap(({ refuses, kind, path }) => (refuses ? [[kind, path]] : []))]);

/** Waits for the report, and refuses faults that are not accepted. It gives whether there are any. */
export async function demandAccepted(as: DeliveryKind, items: Item[], accepted: string): Promise<boolean> {
  const report = await queryClient.query(reportQuery(as, items));
  if (report.faults > 0 && accepted !== faultsKeyOf(report)) throw new Refusal(t('problem.delivery-faults'));
  return report.faults > 0;
}
