import { type ReactNode, useEffect } from 'react';
import { useLocation } from 'react-router';
import { t } from '../language/messages';
import { Store, useStore } from './store';

export interface Question {
  title: string;
  /** What will happen, and to how much: a paragraph each. */
  consequences: ReactNode[];
  /** Names the action, as "OK" would not. */
  action: string;
  isDanger?: boolean;
}

const open = new Store<(Question & { key: number; answer: (isYes: boolean) => void }) | undefined>(undefined);

let asked = 0;

/** Asks before anything becomes public, is overwritten or is destroyed. */
export function confirmed(question: Question): Promise<boolean> {
  open.get()?.answer(false);
  return new Promise((resolve) => {
    const answer = (isYes: boolean) => {
      open.set(undefined);
      resolve(isYes);
    };
    open.set({ ...question, key: ++asked, answer });
  });
}

function showModal(dialog: HTMLDialogElement | null): void {
  if (dialog && !dialog.open) dialog.showModal();
}

export function Confirmation() {
  const question = useStore(open);
  const { pathname } = useLocation();
  // The question was about the page that Back has left.
  useEffect(() => () => open.get()?.answer(false), [pathname]);
  if (!question) return null;
  const { key, title, consequences, action, isDanger, answer } = question;
  return (
    <dialog
      key={key}
      ref={showModal}
      aria-labelledby="question"
      aria-describedby="consequences"
      onClose={({ currentTarget }) => answer(currentTarget.returnValue === 'yes')}
    >
      <form method="dialog">
        <h2 id="question">{title}</h2>
        <div id="consequences">{consequences.map((text, at) => text && <p key={at}>{text}</p>)}</div>
        <div className="actions">
          <button>{t('action.cancel')}</button>
          <button value="yes" className={isDanger ? 'primary danger' : 'primary'}>
            {action}
          </button>
        </div>
      </form>
    </dialog>
  );
}
