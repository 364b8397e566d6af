import { useQueries } from '@tanstack/react-query';
import { useController } from 'react-hook-form';
import { api, body } from '../api/client';
import type { Deposit } from '../deposit/deposit';
import type { DepositValues } from '../deposit/values';
import { t } from '../language/messages';
import { useStore } from '../parts/store';
import { LanguageChoice } from './languages';

/** Among more PDFs, some are taken to be scans without a look. */
const MAX_LOOKS = 20;

/** Whether some of a deposit's files are pictures, or PDFs with pages that have no text. */
function useHasScans({ files }: Deposit): boolean {
  const hasPictures = useStore(files.list, (items) =>
    items.some(({ mimeType }) => mimeType?.startsWith('image/')),
  );
  const pdfs = useStore(files.list, (items) =>
    items
      .flatMap(({ state, mimeType, upload = '' }) =>
        state === 'done' && mimeType === 'application/pdf' ? upload : [],
      )
      .join(' '),
  )
    .split(' ')
    .filter(Boolean);
  const isLikely = hasPictures || pdfs.length > MAX_LOOKS;
  const looks = useQueries({
    queries: (isLikely ? [] : pdfs).map((id) => ({
      queryKey: ['upload text', id],
      queryFn: () => body(api.GET('/api/v1/uploads/{id}/text', { params: { path: { id } } })),
      staleTime: 'static' as const,
    })),
  });
  return isLikely || looks.some(({ data, isError }) => isError || data?.lacksText);
}

/** `isWanted` where the caller knows of scans that are no files of their own, as in an archive. */
export function OcrOffer({ deposit, isWanted = false }: { deposit: Deposit; isWanted?: boolean }) {
  const { value, onChange } = useController<DepositValues, 'ocr'>({ name: 'ocr' }).field;
  const isOffered = useHasScans(deposit) || isWanted;
  // A choice stays on the screen for as long as it would be sent.
  if (!isOffered && value.length === 0) return null;
  return (
    <section className="panel">
      <h2>{t('ocr.title')}</h2>
      <p className="muted">{t('ocr.offer')}</p>
      <LanguageChoice value={value} onChange={onChange} none={t('ocr.none')} />
    </section>
  );
}
