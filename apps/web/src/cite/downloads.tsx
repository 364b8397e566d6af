import { MAX_CITATIONS, queryOfFilter } from '@scrinium/model';
import { useMutation } from '@tanstack/react-query';
import { read } from '../api/client';
import type { Selection } from '../batch/selection';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { Failure } from '../parts/notices';
import { sharePrefix } from '../share-token';
import { objectUrl, ROOT } from '../site';

const FORMATS = Object.entries({ bibtex: 'BibTeX', ris: 'RIS', csl: 'CSL JSON' });
/** Long enough for the browser to have begun the download. */
const KEEP_FILE_MS = 60_000;

export function CitationLinks({ pid }: { pid: string }) {
  return (
    <p className="actions">
      {FORMATS.map(([format, name]) => (
        <a key={format} href={objectUrl(pid, `metadata/${format}`)} download>
          {name}
        </a>
      ))}
    </p>
  );
}

/** It is fetched first, so that a refusal can be put into words. */
async function save(url: string): Promise<void> {
  const response = await read(url);
  const link = document.createElement('a');
  link.download = /filename="?([^";]+)/.exec(response.headers.get('Content-Disposition') ?? '')?.[1] ?? '';
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_FILE_MS);
}

export function CiteSelection({ selection, count }: { selection: Selection; count: number }) {
  const query = 'pids' in selection ? { pids: selection.pids.join(',') } : selection.query;
  const download = useMutation({
    mutationFn: (format: string) =>
      save(`${ROOT}${sharePrefix()}/api/v1/citations?${queryOfFilter({ ...query, format })}`),
  });
  if (count > MAX_CITATIONS)
    return <small>{t('problem.too-many-citations', { limit: MAX_CITATIONS })}</small>;
  return (
    <>
      <span className="actions" role="group" aria-label={t('detail.cite')}>
        <small aria-hidden>{t('detail.cite')}</small>
        {FORMATS.map(([format, name]) => (
          <Button
            key={format}
            className="small"
            isBusy={download.isPending && download.variables === format}
            onClick={() => download.mutate(format)}
          >
            {name}
          </Button>
        ))}
      </span>
      <Failure error={download.error} />
    </>
  );
}
