import type { ComponentProps } from 'react';
import { useChange } from '../api/queries';
import { confirmed, type Question } from './confirm';
import { Failure } from './notices';

/**
 * A double click is one action, however soon the first click is answered, and its second click confirms nothing.
 * Buttons that are meant to be pressed again and again have `data-repeats`.
 */
export function ignoreSecondClicks(): void {
  const ignore = (event: MouseEvent) => {
    if (
      event.detail < 2 ||
      !(event.target instanceof Element) ||
      !event.target.closest('button:not([data-repeats])')
    )
      return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener('click', ignore, { capture: true });
}

/** While `isBusy` it shows that and takes no press. It is not disabled, as it would then lose the focus. */
export function Button({
  isBusy = false,
  onClick,
  ...rest
}: ComponentProps<'button'> & { isBusy?: boolean }) {
  return (
    <button
      type="button"
      aria-busy={isBusy || undefined}
      {...rest}
      onClick={(event) => {
        if (isBusy || rest['aria-disabled'] === true) event.preventDefault();
        else onClick?.(event);
      }}
    />
  );
}

interface ActionProps extends Omit<ComponentProps<'button'>, 'onClick'> {
  /** It gives no question where nothing is at stake. */
  ask?: () => Question | undefined | Promise<Question | undefined>;
  write: () => Promise<unknown>;
}

/** A button for one write: it asks first where it must, shows that it waits, and says beside itself if it failed. */
export function Action({ ask, write, ...rest }: ActionProps) {
  const change = useChange(async () => {
    const question = await ask?.();
    if (!question || (await confirmed(question))) await write();
  });
  return (
    <>
      <Button {...rest} isBusy={change.isPending} onClick={() => change.mutate()} />
      <Failure error={change.error} />
    </>
  );
}
