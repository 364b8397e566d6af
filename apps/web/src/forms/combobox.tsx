import { type ComponentProps, type KeyboardEvent, useId, useState } from 'react';
import { t } from '../language/messages';
import { isSame } from './values';

export interface Suggestion {
  label: string;
  hint?: string;
}

interface Props<T> extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  value: string;
  /** The input's own, by which its list is named. */
  label: string;
  options: T[];
  /** Shown below the options, such as that more are being looked for. */
  status?: string;
  /** The owner holds this, so that it asks for options only while they are shown. */
  isOpen: boolean;
  onOpen: (isOpen: boolean) => void;
  onType: (text: string) => void;
  onChoose: (option: T) => void;
}

function reveal(option: HTMLElement | null): void {
  option?.scrollIntoView({ block: 'nearest' });
}

/** A text input with a list of suggestions, by the ARIA pattern. What is typed stands until one is chosen. */
export function Combobox<T extends Suggestion>({
  label,
  options,
  status,
  isOpen,
  onOpen,
  onType,
  onChoose,
  onBlur,
  ...input
}: Props<T>) {
  const listId = useId();
  // The option and not its place, as a late answer can change the list.
  const [marked, setMarked] = useState<T>();
  const isExpanded = isOpen && options.length > 0;
  const active = isExpanded && marked ? options.findIndex((one) => isSame(one, marked)) : -1;
  const close = () => {
    setMarked(undefined);
    onOpen(false);
  };
  const choose = (option: T) => {
    close();
    onChoose(option);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const { key, nativeEvent } = event;
    if (nativeEvent.isComposing) return;
    const option = options[active];
    if (key === 'ArrowDown' || key === 'ArrowUp') {
      onOpen(true);
      if (isExpanded)
        setMarked(options.at(key === 'ArrowDown' ? (active + 1) % options.length : Math.max(active, 0) - 1));
    } else if (key === 'Enter' && option) choose(option);
    else if ((key === 'Escape' || key === 'Enter') && isExpanded) close();
    else return;
    // Escape would also close a dialog around it, and Enter send the form.
    event.preventDefault();
  };
  return (
    <div className="combobox">
      <input
        dir="auto"
        autoComplete="off"
        {...input}
        role="combobox"
        aria-autocomplete="list"
        aria-expanded={isExpanded}
        aria-controls={isExpanded ? listId : undefined}
        aria-activedescendant={active >= 0 ? `${listId}-${active}` : undefined}
        onChange={({ target }) => {
          setMarked(undefined);
          onOpen(true);
          onType(target.value);
        }}
        onClick={() => onOpen(true)}
        onKeyDown={onKeyDown}
        onBlur={(event) => {
          close();
          onBlur?.(event);
        }}
      />
      {isOpen && (isExpanded || status) && (
        // The focus stays in the input.
        <div className="suggestions" onMouseDown={(event) => event.preventDefault()}>
          {isExpanded && (
            <ul id={listId} role="listbox" aria-label={t('suggestions.for', { label })}>
              {options.map((option, at) => (
                <li
                  key={at}
                  id={`${listId}-${at}`}
                  role="option"
                  aria-selected={at === active}
                  ref={at === active ? reveal : undefined}
                  onClick={() => choose(option)}
                >
                  <span dir="auto" lang="">
                    {option.label}
                  </span>{' '}
                  {option.hint && (
                    <small dir="auto" lang="">
                      {option.hint}
                    </small>
                  )}
                </li>
              ))}
            </ul>
          )}
          {status && <small aria-hidden>{status}</small>}
        </div>
      )}
      <span className="unseen" aria-live="polite">
        {isOpen &&
          [isExpanded && t('suggestions.count', { count: options.length }), status].filter(Boolean).join(' ')}
      </span>
    </div>
  );
}
