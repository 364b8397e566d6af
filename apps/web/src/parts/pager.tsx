import { useState } from 'react';
import { numberText } from '../language/formats';
import { t } from '../language/messages';

interface Props {
  number: number;
  length: number;
  onTurn: (number: number) => void;
}

export function Pager({ number, length, onTurn }: Props) {
  const [typed, setTyped] = useState<string>();
  const turnTo = (wanted: number) => {
    if (Number.isInteger(wanted) && wanted >= 1) onTurn(Math.min(wanted, length));
  };
  return (
    <div className="pager" role="group" aria-label={t('pager.label')}>
      <button type="button" data-repeats aria-disabled={number === 1} onClick={() => turnTo(number - 1)}>
        {t('pager.previous')}
      </button>
      <span>
        <input
          aria-label={t('pager.page')}
          inputMode="numeric"
          value={typed ?? number}
          onBlur={() => setTyped(undefined)}
          onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
          onChange={({ target }) => {
            setTyped(target.value);
            turnTo(Number(target.value));
          }}
        />{' '}
        {t('pager.of', { length: numberText(length) })}
      </span>
      <button type="button" data-repeats aria-disabled={number === length} onClick={() => turnTo(number + 1)}>
        {t('pager.next')}
      </button>
    </div>
  );
}
