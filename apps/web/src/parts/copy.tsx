import { useRef, useState } from 'react';
import { t } from '../language/messages';

/** Text with a button that copies it. */
export function Copyable({
  label,
  text,
  isProse = false,
}: {
  label: string;
  text: string;
  isProse?: boolean;
}) {
  const [outcome, setOutcome] = useState('');
  const shown = useRef<HTMLSpanElement>(null);
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome(t('copy.done'));
    } catch {
      // Browsers have no clipboard for a page without HTTPS.
      if (shown.current) getSelection()?.selectAllChildren(shown.current);
      setOutcome(t('copy.selected'));
    }
  };
  return (
    <div className="copyable">
      <span ref={shown} className={isProse ? undefined : 'code'} lang="">
        {text}
      </span>
      <button
        type="button"
        className="small"
        aria-live="polite"
        onClick={() => void copy()}
        onBlur={() => setOutcome('')}
      >
        {outcome || t('copy.action')}
        <span className="unseen">: {label}</span>
      </button>
    </div>
  );
}

/** A link only for the web: anything else that users typed stays text. */
export function WebLink({ url, children = url }: { url: string; children?: string }) {
  return /^https?:\/\/\S+$/i.test(url) ? (
    <a href={url} rel="nofollow noreferrer">
      {children}
    </a>
  ) : (
    children
  );
}
