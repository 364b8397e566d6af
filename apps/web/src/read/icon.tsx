import type { ComponentProps } from 'react';
import { Button } from '../parts/buttons';

const PATHS = {
  search: 'M4 10.5a6.5 6.5 0 1 0 13 0 6.5 6.5 0 1 0-13 0M15.3 15.3 20 20',
  contents: 'M4 6h16M8 10h12M8 14h12M4 18h16',
  thumbnails: 'M5 4h5v7H5zM14 4h5v7h-5zM5 14h5v7H5zM14 14h5v7h-5z',
  text: 'M5 8V5h14v3M12 5v14M9 19h6',
  spread: 'M12 6c-2-1.5-5-2-9-1.5v13c4-.5 7 0 9 1.5 2-1.5 5-2 9-1.5v-13c-4-.5-7 0-9 1.5v13',
  link: 'M10 14a4 4 0 0 0 5.7 0l3-3A4 4 0 0 0 13 5.3l-1 1M14 10a4 4 0 0 0-5.7 0l-3 3a4 4 0 0 0 5.7 5.7l1-1',
  download: 'M12 4v11M7.5 10.5 12 15l4.5-4.5M5 19.5h14',
  enlarge: 'M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5',
  left: 'm14.5 6-6 6 6 6',
  right: 'm9.5 6 6 6-6 6',
  up: 'm6 14.5 6-6 6 6',
  down: 'm6 9.5 6 6 6-6',
  plus: 'M6 12h12M12 6v12',
  close: 'm7 7 10 10M17 7 7 17',
  minus: 'M6 12h12',
  fit: 'M9 4v5H4M20 9h-5V4M15 20v-5h5M4 15h5v5',
  turn: 'M19 12a7 7 0 1 1-2.5-5.4L19 9M19 4v5h-5',
  lock: 'M6 11h12v9H6zM9 11V8a3 3 0 0 1 6 0v3',
  missing: 'M5 5h14v14H5zM5 19 19 5',
};
export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg className="glyph" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

/** A button with an icon. Its children are words beside that, for where there is room. */
export function Tool({
  icon,
  label,
  children,
  ...rest
}: ComponentProps<'button'> & { icon: IconName; label: string }) {
  return (
    <Button className="tool" aria-label={label} title={label} {...rest}>
      <Icon name={icon} />
      {children && <span>{children}</span>}
    </Button>
  );
}
