import { useEffect, useState } from 'react';
import { useSearchParams } from 'react-router';
import type { DigitalObject } from '../api/client';
import { t } from '../language/messages';
import { keepingShare } from '../share-token';
import { inUrl, linkTarget, objectUrl, site } from '../site';
import { Icon, Tool } from './icon';
import { PLACE } from './place';

const CONFIRMATION_MS = 2500;

/** Copies the persistent link, with the page or the hit that is open. */
export function CopyPlace({ object }: { object: DigitalObject }) {
  const [parameters] = useSearchParams();
  const place = String(
    new URLSearchParams([...parameters].filter(([name]) => PLACE.some((one) => one === name))),
  );
  const url = keepingShare(`${site.publicUrl}/${inUrl(object.pid)}${place && '?'}${place}`, object);
  const [outcome, setOutcome] = useState<'copied' | 'shown'>();
  useEffect(() => {
    if (outcome !== 'copied') return;
    const timer = setTimeout(() => setOutcome(undefined), CONFIRMATION_MS);
    return () => clearTimeout(timer);
  }, [outcome]);
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(url);
      setOutcome('copied');
    } catch {
      // A page without HTTPS has no clipboard, and an embed is seldom allowed it.
      setOutcome('shown');
    }
  };
  return (
    <>
      <Tool icon="link" label={t('reader.copy-link')} onClick={() => void copy()} />
      <span role="status">
        {outcome === 'copied' && <small className="bubble">{t('reader.link-copied')}</small>}
      </span>
      {outcome === 'shown' && (
        <input
          className="bubble"
          aria-label={t('reader.link')}
          value={url}
          readOnly
          autoFocus
          onFocus={({ target }) => target.select()}
          onBlur={() => setOutcome(undefined)}
        />
      )}
    </>
  );
}

export const hasPdf = ({ disseminators }: DigitalObject): boolean =>
  disseminators.some(({ name }) => name === 'PDF_PRESENTATION');

export function PdfLink({ pid }: { pid: string }) {
  return (
    <a
      className="tool"
      href={objectUrl(pid, 'disseminators/PDF_PRESENTATION?download')}
      rel="nofollow"
      target={linkTarget}
      aria-label={t('reader.pdf')}
      title={t('reader.pdf')}
    >
      <Icon name="download" />
    </a>
  );
}
